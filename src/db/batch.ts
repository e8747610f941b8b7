import { isSQLWrapper, type SQL, type SQLWrapper } from "drizzle-orm";
import { type DrizzleD1Database, drizzle } from "drizzle-orm/d1";
import { type Guard, raiseIfBroken, readRaised, refusalFor } from "./guard.ts";
import { render } from "./render.ts";

export type Database = DrizzleD1Database & { $client: D1Database };

export type Statement = SQLWrapper | Guard;

type Row = Record<string, unknown>;

/** D1 failed for a reason that is not in our statements. A write may still have committed. */
export class DatabaseUnavailable extends Error {}

const faultInStatement = /SQLITE_(ERROR|CONSTRAINT|MISMATCH|RANGE|TOOBIG)|D1_(TYPE_ERROR|COLUMN)/;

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

function prepare(db: Database, statement: SQL): D1PreparedStatement {
  const { text, values } = render(statement);

  return db.$client.prepare(text).bind(...values);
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
