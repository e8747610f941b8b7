import type { DatabaseSync } from "node:sqlite";
import type { Database } from "./database.ts";
import { quoteName, quoteText, valuesOf } from "./sqlite.ts";
import { type Table, tablesOf } from "./tables.ts";

/** A column that may hold damaged texts, and the key up to which it has been mended. */
interface Suspect {
  table: Table;
  column: string;
  lastKey: string;
}

const pageSize = 1000;

/**
 * D1's export writes a line break as \n and does not escape a backslash, so in a text that has a
 * line break, C:\new comes back as two lines. Such texts are read again from the database. One is
 * taken only if it would export the same, so no later edit gets into the snapshot.
 */
export async function mendBackslashes(scratch: DatabaseSync, source: Database): Promise<void> {
  let suspects: Suspect[] = tablesOf(scratch, source.migrationsTable).flatMap((table) =>
    columnsWithLineBreaks(scratch, table).map((column) => ({ table, column, lastKey: "" })),
  );

  while (suspects.length > 0) {
    const pages = await source.query(suspects.map(nextPageQuery));

    suspects = suspects.flatMap((suspect, position) => {
      const page = pages[position] ?? [];
      const lastKey = mend(scratch, suspect, page);

      return page.length === pageSize ? [{ ...suspect, lastKey }] : [];
    });
  }
}

function columnsWithLineBreaks(scratch: DatabaseSync, { columns, from }: Table): string[] {
  const quoted = columns.map(quoteName);
  const tests = quoted.map((name) => `max(instr(${name}, char(10)) or instr(${name}, char(13)))`);

  const [json = "[]"] = valuesOf(scratch, `select json_array(${tests}) ${from}`);
  const found: (number | null)[] = JSON.parse(json);

  return quoted.filter((_, position) => found[position]);
}

/** Each row is its key and its text, both in hex, with a space between. */
function nextPageQuery({ table, column, lastKey }: Suspect): string {
  return `select ${keyOf(table)} || ' ' || hex(${column}) as value from ${quoteName(table.name)}
    where typeof(${column}) = 'text' and ${keyOf(table)} > ${quoteText(lastKey)}
      and (instr(${column}, char(10)) and instr(${column}, '\\n')
        or instr(${column}, char(13)) and instr(${column}, '\\r'))
    order by value limit ${pageSize}`;
}

/** Gives the key of the page's last row. */
function mend(scratch: DatabaseSync, { table, column }: Suspect, page: string[]): string {
  const trueText = "cast(unhex(:text) as text)";

  const conditions = [
    // These say no more than the next one, but they let SQLite use its index.
    ...table.primaryKey.map(
      (name, position) => `${quoteName(name)} = cast(unhex(:key) as text) ->> ${position}`,
    ),
    `${keyOf(table)} = :key`,
    `${asExported(column)} = ${asExported(trueText)}`,
  ];

  const update = scratch.prepare(
    `update ${quoteName(table.name)} set ${column} = ${trueText} where ${conditions.join(" and ")}`,
  );

  let lastKey = "";

  for (const row of page) {
    const [key = "", text = ""] = row.split(" ");

    update.run({ key, text });
    lastKey = key;
  }

  return lastKey;
}

function keyOf({ primaryKey }: Table): string {
  return `hex(json_array(${primaryKey.map(quoteName)}))`;
}

function asExported(text: string): string {
  return `replace(replace(${text}, char(10), '\\n'), char(13), '\\r')`;
}
