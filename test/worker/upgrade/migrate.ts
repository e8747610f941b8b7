import { env } from "cloudflare:workers";
import { dropTables } from "../../support/fresh-start.ts";

/** Apart from the database that the other tests share, which is fully migrated before they start. */
export const database = env.UPGRADE_DB;

const [initialMigration, ...laterMigrations] = env.MIGRATIONS;

export function run(statements) {
  return database.batch(statements.map((sql) => database.prepare(sql)));
}

export async function rowsOf(sql) {
  return (await database.prepare(sql).all()).results;
}

/** Empties the database, and gives it the schema that the release had. */
export async function returnToRelease() {
  await dropTables(database);
  await run(initialMigration.queries);
}

/** Each is a transaction of its own, as in a deploy. */
export async function applyLaterMigrations() {
  for (const { queries } of laterMigrations) await run(queries);
}
