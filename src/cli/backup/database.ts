import type { DatabaseSync } from "node:sqlite";

/** Where a backup comes from or goes to: the deployed database, or the one in STATE_DIR. */
export interface Database {
  /** For messages: "the deployed database usher". */
  label: string;
  migrationsTable: string;

  /** What to keep beside a backup. */
  keyAdvice: string;
  howToStartAfresh: string;

  exists(): Promise<boolean>;

  /** The rows of each query, which must select one text column named `value`. */
  query(queries: string[]): Promise<string[][]>;

  /** Gives `use` the whole database as it was at one moment. */
  withSnapshot<Result>(use: (snapshot: DatabaseSync) => Promise<Result>): Promise<Result>;

  /** Creates it too, if it is missing. */
  migrate(): Promise<void>;

  /** Runs all of the statements or none. */
  load(statements: Iterable<string>): Promise<void>;

  /** Says what is left to do for data that these keys sealed. */
  finishRestore(keyIds: string[]): Promise<string>;
}
