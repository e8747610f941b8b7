import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { settingsSchema } from "../../config/settings.ts";
import { Keyring } from "../../core/values/keyring.ts";
import { demoRecordIn, keyFileIn } from "./state.ts";

/** Lists the ids of the keys that sealed the restored values, until a start has had them all. */
const recordIn = (stateDir: string) => join(stateDir, "restored");

export const wasRestored = (stateDir: string) => existsSync(recordIn(stateDir));

export function recordRestore(stateDir: string, keyIds: string[]): void {
  writeFileSync(recordIn(stateDir), keyIds.join("\n"));
  rmSync(demoRecordIn(stateDir), { force: true });
}

/** What to tell someone whose keys cannot open the restored values. */
export async function noteOnLackingKeys(
  stateDir: string,
  secretKeys: string | undefined,
  given: Record<string, string>,
): Promise<string | undefined> {
  if (!wasRestored(stateDir)) return undefined;

  const needed = readFileSync(recordIn(stateDir), "utf8").split("\n").filter(Boolean);
  const held = await Promise.all(
    (settingsSchema.shape.SECRET_KEYS.safeParse(secretKeys).data ?? []).map(idOf),
  );

  if (needed.every((id) => held.includes(id))) return undefined;

  const place = given.SECRET_KEYS
    ? "to your SECRET_KEYS setting, after a comma"
    : `to ${keyFileIn(stateDir)}, on a line of its own`;

  return `The restored data was sealed with a key that is not here. Add it ${place}.
It is in the file secret-keys in the old STATE_DIR, or is the SECRET_KEYS of the Usher that was backed up.
Without it, members, sessions, API keys and mailed links work, but waiting mail, webhooks and stored replies do not.`;
}

/** From then on the keys may be rotated like any others, and the old ones dropped. */
export function forgetRestoredKeys(stateDir: string): void {
  if (wasRestored(stateDir)) writeFileSync(recordIn(stateDir), "");
}

async function idOf(key: string): Promise<string> {
  const sealed = await (await Keyring.of([key])).seal("");

  return sealed.slice(0, sealed.indexOf("."));
}
