import { env } from "cloudflare:workers";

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
  const objects = await rowsOf(`select type, name from sqlite_master
    where type in ('table', 'view') and name not glob '_cf*' and name not glob 'sqlite*'`);

  await run([
    "pragma defer_foreign_keys = on",
    ...objects.toReversed().map(({ type, name }) => `drop ${type} if exists "${name}"`),
    ...initialMigration.queries,
  ]);
}

/** Each is a transaction of its own, as in a deploy. */
export async function applyLaterMigrations() {
  for (const { queries } of laterMigrations) await run(queries);
}
