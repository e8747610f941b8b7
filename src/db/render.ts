import { Column, SQL, type SQLChunk, StringChunk, sql, Table } from "drizzle-orm";
import { SQLiteAsyncDialect } from "drizzle-orm/sqlite-core";

const dialect = new SQLiteAsyncDialect();

const quotedNames = new WeakMap<Column | Table, string>();

/**
 * A statement's text and values. Each distinct value is bound once, which keeps composed
 * statements under D1's 100 parameters.
 *
 * Drizzle's own walk copies its options and results at every level of nesting, and our statements
 * nest deeply. So the plain chunks are walked here, and only the others are left to it.
 */
export function render(statement: SQL): { text: string; values: unknown[] } {
  const values: unknown[] = [];

  function bind(value: unknown): string {
    if (!values.includes(value)) values.push(value);

    return `?${values.indexOf(value) + 1}`;
  }

  function textOf(chunk: SQLChunk): string {
    if (chunk instanceof StringChunk) return chunk.value.join("");
    if (chunk instanceof SQL) return chunk.queryChunks.reduce(append, "");
    if (chunk instanceof Column || chunk instanceof Table) return quotedName(chunk);
    if (chunk === null || typeof chunk === "string" || typeof chunk === "number")
      return bind(chunk);

    const query = dialect.sqlToQuery(sql`${chunk}`);

    return query.sql.replaceAll("?", () => bind(query.params.shift()));
  }

  function append(text: string, chunk: SQLChunk): string {
    return text + textOf(chunk);
  }

  return { text: textOf(statement), values };
}

function quotedName(entity: Column | Table): string {
  const name = quotedNames.get(entity) ?? dialect.sqlToQuery(sql`${entity}`).sql;
  quotedNames.set(entity, name);

  return name;
}
