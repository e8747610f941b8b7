import { isSQLWrapper, type SQL, type SQLWrapper } from "drizzle-orm";
import { type DrizzleD1Database, drizzle } from "drizzle-orm/d1";
import { SQLiteAsyncDialect } from "drizzle-orm/sqlite-core";
import { type Guard, raiseIfBroken, readRaised, refusalFor } from "./guard.ts";

export type Database = DrizzleD1Database & { $client: D1Database };

export type Statement = SQLWrapper | Guard;

type Row = Record<string, unknown>;

/** D1 failed for a reason that is not in our statements. A write may still have committed. */
export class DatabaseUnavailable extends Error {}

const faultInStatement = /SQLITE_(ERROR|CONSTRAINT|MISMATCH|RANGE|TOOBIG)|D1_(TYPE_ERROR|COLUMN)/;

const dialect = new SQLiteAsyncDialect();

export function openDatabase(binding: D1Database): Database {
  return drizzle(binding);
}

/**
 * Runs the statements as one transaction in one round trip, and gives the rows of each. It goes
 * to D1's own `batch`, because drizzle's cannot bind parameters to a raw statement.
 */
export async function runBatch(db: Database, statements: Statement[]): Promise<Row[][]> {
  const prepared = statements.map((statement, position) => prepare(db, toSql(statement, position)));

  try {
    const results = await db.$client.batch<Row>(prepared);

    return results.map((result) => result.results);
  } catch (error) {
    throw explain(error, statements);
  }
}

/** Binds each distinct value once, which keeps composed statements under D1's 100 parameters. */
function prepare(db: Database, statement: SQL): D1PreparedStatement {
  const { sql, params } = dialect.sqlToQuery(statement);
  const distinct = [...new Set(params)];
  let next = 0;

  const numbered = sql.replaceAll("?", () => `?${distinct.indexOf(params[next++]) + 1}`);

  return db.$client.prepare(numbered).bind(...distinct);
}

function toSql(statement: Statement, position: number): SQL {
  return isSQLWrapper(statement) ? statement.getSQL() : raiseIfBroken(statement, position);
}

function explain(error: unknown, statements: Statement[]): unknown {
  const message = error instanceof Error ? error.message : "";
  const raised = readRaised(message);
  const source = raised && statements[raised.position];

  if (raised && source && !isSQLWrapper(source)) {
    return refusalFor(source.rules, raised.verdict) ?? error;
  }

  return faultInStatement.test(message) ? error : new DatabaseUnavailable(message);
}
