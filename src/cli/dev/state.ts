import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { CliError } from "../failure.ts";

export const stateDirFrom = (given: Record<string, string>) => resolve(given.STATE_DIR ?? ".usher");

export const keyFileIn = (stateDir: string) => join(stateDir, "secret-keys");

export const appKeyFileIn = (stateDir: string) => join(stateDir, "app-keys");

/** Holds the demo organization's id, once its key has been shown. */
export const demoRecordIn = (stateDir: string) => join(stateDir, "demo-organization");

export function openStateDir(stateDir: string): void {
  try {
    mkdirSync(stateDir, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new CliError(`Bad configuration. STATE_DIR: ${(error as Error).message}`);
  }
}
