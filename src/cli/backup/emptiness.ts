import { CliError } from "../failure.ts";
import type { Database } from "./database.ts";
import { appliedMigrationsQuery, type Migration, unknownAmong } from "./migrations.ts";
import { quoteName } from "./sqlite.ts";
import { type RowCounts, tableNamesQuery } from "./tables.ts";

/**
 * Refuses a database with any row beyond those that the migrations put there (`seeded`). `wanted`
 * is what the backup holds.
 */
export async function requireEmpty(
  target: Database,
  migrations: Migration[],
  seeded: RowCounts,
  wanted: RowCounts,
): Promise<void> {
  if (!(await target.exists())) return;

  const [allNames = []] = await target.query([tableNamesQuery]);
  const names = allNames.filter((name) => name !== target.migrationsTable);

  const found = await countUpTo(target, names, (name) =>
    Math.max(seeded.get(name) ?? 0, wanted.get(name) ?? 0),
  );
  const occupied = names.filter((name) => (found.get(name) ?? 0) > (seeded.get(name) ?? 0));

  if (occupied.length > 0) {
    const advice = [...wanted].every(([name, rows]) => found.get(name) === rows)
      ? "Each table has as many rows as the backup's, so this backup may be there already."
      : target.howToStartAfresh;

    throw new CliError(
      `Restoring needs an empty database, and ${target.label} has rows in ${occupied.join(", ")}.\n${advice}`,
    );
  }

  if (allNames.includes(target.migrationsTable)) await requireNotNewer(target, migrations);
}

/** Stops one row past `most`, because D1 bills for every row that is counted. */
async function countUpTo(
  target: Database,
  names: string[],
  most: (name: string) => number,
): Promise<RowCounts> {
  if (names.length === 0) return new Map();

  const answers = await target.query(
    names.map(
      (name) =>
        `select count(*) || '' as value from (select 1 from ${quoteName(name)} limit ${most(name) + 1})`,
    ),
  );

  return new Map(names.map((name, position) => [name, Number(answers[position]?.[0])]));
}

async function requireNotNewer(target: Database, migrations: Migration[]): Promise<void> {
  const [applied = []] = await target.query([appliedMigrationsQuery(target.migrationsTable)]);
  const unknown = unknownAmong(applied, migrations);

  if (unknown.length > 0)
    throw new CliError(
      `A newer Usher has migrated ${target.label}, with ${unknown.join(" and ")}. Restore with that version.`,
    );
}
