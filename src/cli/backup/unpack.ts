import type { DatabaseSync, StatementSync } from "node:sqlite";
import { parseJson } from "../../core/values/json.ts";
import { CliError } from "../failure.ts";
import { decodedValue, type Header, type Heading, headingSchema } from "./format.ts";
import { linesOf } from "./lines.ts";
import { applyMigrations, type Migration, unknownAmong } from "./migrations.ts";
import { isSqliteError, quoteName, valuesOf } from "./sqlite.ts";
import { hasTable } from "./tables.ts";

/**
 * Rebuilds a verified backup in an empty scratch database and brings it up to date there, so that
 * whatever is wrong with it shows before the real database is touched.
 */
export async function unpackBackup(
  path: string,
  header: Header,
  migrations: Migration[],
  scratch: DatabaseSync,
): Promise<void> {
  const unknown = unknownAmong(header.migrations, migrations);

  if (unknown.length > 0)
    throw new CliError(
      `${path} was made by a newer Usher: this one lacks the migration ${unknown.join(" and ")}. Upgrade it first.`,
    );

  const { had = [], lacked = [] } = Object.groupBy(migrations, ({ name }) =>
    header.migrations.includes(name) ? "had" : "lacked",
  );

  try {
    applyMigrations(scratch, had);
    await loadRows(path, scratch);
    applyMigrations(scratch, lacked);
  } catch (error) {
    if (!isSqliteError(error)) throw error;

    throw new CliError(`${path} could not be unpacked: ${error.message}.`);
  }

  const orphans = [...valuesOf(scratch, 'select distinct "table" from pragma_foreign_key_check')];

  if (orphans.length > 0)
    throw new CliError(`${path} has rows in ${orphans.join(" and ")} that point to missing rows.`);

  for (const { name } of lacked) console.log(`Migrated the backup's rows with ${name}.`);
}

async function loadRows(path: string, scratch: DatabaseSync): Promise<void> {
  let insert: StatementSync | undefined;

  scratch.exec("begin");

  for await (const bytes of linesOf(path)) {
    const line = bytes.toString();

    if (line.startsWith("[")) {
      insert?.run({ row: line });
      continue;
    }

    const heading = headingSchema.safeParse(parseJson(line));
    if (heading.success) insert = beginTable(scratch, heading.data);
  }

  scratch.exec("commit");
}

function beginTable(scratch: DatabaseSync, { table, columns }: Heading): StatementSync | undefined {
  if (!hasTable(scratch, table)) {
    console.warn(`The table ${table} is left out, because none of Usher's migrations makes it.`);
    return undefined;
  }

  // Rows that a migration put there are in the backup too, as they had become.
  scratch.exec(`delete from ${quoteName(table)}`);

  const values = columns.map((_, position) => decodedValue(position));

  return scratch.prepare(
    `insert into ${quoteName(table)} (${columns.map(quoteName)}) values (${values})`,
  );
}
