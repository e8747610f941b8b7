import type { DatabaseSync } from "node:sqlite";
import { quoteName, quoteText, valuesOf } from "./sqlite.ts";

export interface Table {
  name: string;

  /** Without the generated ones, which cannot be written. */
  columns: string[];
  primaryKey: string[];

  /** What follows `select …` to read its rows in the order in which they are stored. */
  from: string;
}

export type RowCounts = Map<string, number>;

/** Where SQLite remembers the highest number that each AUTOINCREMENT table has given out. */
export const counters = "sqlite_sequence";

/** Leaves out SQLite's and D1's own tables. */
export const tableNamesQuery = `select name as value from sqlite_master
  where type = 'table' and name not glob 'sqlite_*' and name not glob '_cf_*' order by name`;

export function hasTable(db: DatabaseSync, name: string): boolean {
  return !!db.prepare("select 1 from sqlite_master where type = 'table' and name = ?").get(name);
}

/** Every table that holds data, each after those that its foreign keys point to. */
export function tablesOf(db: DatabaseSync, migrationsTable: string): Table[] {
  const names = [...valuesOf(db, tableNamesQuery)].filter((name) => name !== migrationsTable);
  const tables = parentsFirst(db, names).map((name) => describe(db, name));

  const from = `from ${counters} where name <> ${quoteText(migrationsTable)}`;
  const hasCounters = hasTable(db, counters) && db.prepare(`select 1 ${from}`).get();

  return hasCounters ? [...tables, { ...describe(db, counters), from }] : tables;
}

export function rowCounts(db: DatabaseSync, tables: Table[]): RowCounts {
  const counts: RowCounts = new Map();

  for (const { name } of tables) {
    const [rows] = valuesOf(db, `select count(*) from ${quoteName(name)}`);
    if (name !== counters) counts.set(name, Number(rows));
  }

  return counts;
}

export function total(counts: RowCounts): number {
  return [...counts.values()].reduce((sum, rows) => sum + rows, 0);
}

function parentsFirst(db: DatabaseSync, names: string[]): string[] {
  const unseen = new Set(names);
  const ordered: string[] = [];

  function visit(name: string): void {
    if (!unseen.delete(name)) return;

    const parents = `select "table" from pragma_foreign_key_list(${quoteText(name)})`;
    for (const parent of [...valuesOf(db, parents)]) visit(parent);

    ordered.push(name);
  }

  for (const name of names) visit(name);

  return ordered;
}

function describe(db: DatabaseSync, name: string): Table {
  const columns = `select name from pragma_table_info(${quoteText(name)})`;

  return {
    name,
    columns: [...valuesOf(db, `${columns} order by cid`)],
    primaryKey: [...valuesOf(db, `${columns} where pk > 0 order by pk`)],
    from: `from ${quoteName(name)} not indexed`,
  };
}
