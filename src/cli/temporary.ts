import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";

const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Removes the path when the work ends, however it ends. */
export async function removingAfter<Result>(
  path: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const remove = () => rmSync(path, { recursive: true, force: true });

  // Left alone, a signal ends the process without its exit handlers.
  const exit = (signal: NodeJS.Signals) => process.exit(128 + constants.signals[signal]);

  process.once("exit", remove);
  for (const signal of signals) process.once(signal, exit);

  try {
    return await work();
  } finally {
    process.off("exit", remove);
    for (const signal of signals) process.off(signal, exit);

    remove();
  }
}

/** A folder that only this user can open. */
export function withPrivateFolder<Result>(
  use: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "usher-"));

  return removingAfter(folder, () => use(folder));
}
