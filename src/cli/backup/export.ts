import type { DatabaseSync } from "node:sqlite";
import { CliError } from "../failure.ts";
import { linesOf } from "./lines.ts";
import { isSqliteError } from "./sqlite.ts";

/** Rebuilds in `scratch` the database that `wrangler d1 export` wrote to this file. */
export async function loadExport(path: string, scratch: DatabaseSync): Promise<void> {
  let statement = "";

  for await (const line of linesOf(path)) {
    // Only quoted text can hold a NUL, and SQLite would stop reading there.
    statement += line.toString().replaceAll("\0", "' || char(0) || '");

    if (statement.trimEnd().endsWith(";") && runIfWhole(scratch, statement)) statement = "";
  }

  if (statement.trim())
    throw new CliError("D1's export ends in the middle of a statement. Run this again.");
}

/** Only SQLite can tell whether a semicolon at the end of a line ends the statement. */
function runIfWhole(scratch: DatabaseSync, statement: string): boolean {
  // Nothing is looked up by them, and they would double the time and the space.
  if (/^CREATE (UNIQUE )?INDEX /.test(statement)) return true;

  try {
    scratch.exec(statement);
    return true;
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    if (/^(incomplete input|unrecognized token: "')/.test(error.message)) return false;

    throw new CliError(`D1's export could not be read: ${error.message}.`);
  }
}
