import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { withPrivateFolder } from "../temporary.ts";

export const quoteName = (name: string) => `"${name.replaceAll('"', '""')}"`;

export const quoteText = (text: string) => `'${text.replaceAll("'", "''")}'`;

/** The first column of each row, one row at a time. */
export function* valuesOf(db: DatabaseSync, query: string): Generator<string> {
  for (const row of db.prepare(query).iterate()) yield String(Object.values(row)[0]);
}

export function isSqliteError(error: unknown): error is Error {
  return (error as NodeJS.ErrnoException).code === "ERR_SQLITE_ERROR";
}

/** An empty database on disk, so that the size of a backup is not limited by memory. */
export function withScratchDatabase<Result>(
  use: (scratch: DatabaseSync) => Promise<Result>,
): Promise<Result> {
  return withPrivateFolder(async (folder) => {
    const scratch = new DatabaseSync(join(folder, "scratch.sqlite"));

    try {
      // It is thrown away after any failure, so nothing has to survive one.
      scratch.exec("pragma journal_mode = off; pragma synchronous = off");
      scratch.exec("pragma locking_mode = exclusive; pragma foreign_keys = off");

      return await use(scratch);
    } finally {
      scratch.close();
    }
  });
}
