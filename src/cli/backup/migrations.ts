import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { ownPath } from "../paths.ts";
import { quoteName } from "./sqlite.ts";

export interface Migration {
  name: string;
  sql: string;
}

export function readMigrations(folder = ownPath("migrations")): Migration[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".sql"))
    .sort()
    .map((name) => ({ name, sql: readFileSync(join(folder, name), "utf8") }));
}

export function appliedMigrationsQuery(migrationsTable: string): string {
  return `select name as value from ${quoteName(migrationsTable)} order by id`;
}

export function unknownAmong(names: string[], migrations: Migration[]): string[] {
  return names.filter((name) => !migrations.some((migration) => migration.name === name));
}

/** As D1 does it: each in one transaction, with foreign keys on. */
export function applyMigrations(db: DatabaseSync, migrations: Migration[]): void {
  db.exec("pragma foreign_keys = on");
  for (const { sql } of migrations) db.exec(`begin; ${sql}\n; commit`);
  db.exec("pragma foreign_keys = off");
}
