import { Column, SQL, type SQLChunk, StringChunk, sql, Table } from "drizzle-orm";
import { SQLiteAsyncDialect } from "drizzle-orm/sqlite-core";

const dialect = new SQLiteAsyncDialect();

const quotedNames = new WeakMap<Column | Table, string>();

// D1 binds 100 parameters. The last is a JSON array of any further values.
const maxPlainParameters = 99;

// Texts this long are equal by design and never by chance, and each copy would count towards a batch's size.
const longText = 1000;

/**
 * A statement's text and values. The text depends on how the statement was composed and never on
 * its values, so that SQLite compiles it once. A fragment that recurs is rendered and bound once.
 *
 * Drizzle's own walk copies its options and results at every level of nesting, and our statements
 * nest deeply. So the plain chunks are walked here, and only the others are left to it.
 */
export function render(statement: SQL): { text: string; values: unknown[] } {
  const values: unknown[] = [];
  const surplus: unknown[] = [];
  const rendered = new Map<SQL | string, string>();

  function bind(value: unknown): string {
    if (values.length < maxPlainParameters) return `?${values.push(value)}`;

    return `(?${maxPlainParameters + 1} ->> ${surplus.push(value) - 1})`;
  }

  function once(key: SQL | string, textOfIt: () => string): string {
    const text = rendered.get(key) ?? textOfIt();
    rendered.set(key, text);

    return text;
  }

  function textOf(chunk: SQLChunk): string {
    if (chunk instanceof StringChunk)
      return chunk.value.length === 1 ? String(chunk.value[0]) : chunk.value.join("");
    if (chunk instanceof SQL) return once(chunk, () => chunk.queryChunks.reduce(append, ""));
    if (chunk instanceof Column || chunk instanceof Table) return quotedName(chunk);
    if (typeof chunk === "string" && chunk.length > longText) return once(chunk, () => bind(chunk));
    if (chunk === null || ["string", "number", "boolean"].includes(typeof chunk))
      return bind(chunk);

    // Drizzle's builders leave a gap for each clause that they lack.
    if (chunk === undefined) return "";

    const query = dialect.sqlToQuery(sql`${chunk}`);

    return query.sql.replaceAll("?", () => bind(query.params.shift()));
  }

  function append(text: string, chunk: SQLChunk): string {
    return text + textOf(chunk);
  }

  const text = textOf(statement);

  return { text, values: surplus.length > 0 ? [...values, JSON.stringify(surplus)] : values };
}

function quotedName(entity: Column | Table): string {
  const name = quotedNames.get(entity) ?? dialect.sqlToQuery(sql`${entity}`).sql;
  quotedNames.set(entity, name);

  return name;
}
