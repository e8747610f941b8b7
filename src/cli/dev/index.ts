import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { minute } from "../../core/time.ts";
import { CliError } from "../failure.ts";
import { createDemoKey } from "./demo.ts";
import { choosePort } from "./port.ts";
import { givenValues, type LocalSettings, localSettings } from "./settings.ts";
import { welcome } from "./welcome.ts";
import { prepareState, startWorker } from "./worker.ts";

export async function dev({ newKey }: { newKey: boolean }): Promise<void> {
  const given = givenValues();
  const port = await choosePort(given.PORT);
  const url = `http://localhost:${port}`;
  const stateDir = openStateDir(given.STATE_DIR);
  const settings = localSettings(given, url, stateDir);

  console.log(`Starting Usher. Its data is in ${stateDir}`);
  await prepareState(stateDir);

  const demoKey = await ensureDemo(stateDir, settings, newKey);
  const worker = await startWorker(stateDir, port, settings, console.log);

  const sweep = () =>
    worker.fireCron().catch((error) => console.error(`The cron failed: ${error}`));

  setInterval(sweep, minute);
  await sweep();

  console.log(welcome(url, settings, demoKey));
}

function openStateDir(path = ".usher"): string {
  try {
    mkdirSync(path, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new CliError(`Bad configuration. STATE_DIR: ${(error as Error).message}`);
  }

  return resolve(path);
}

/**
 * The demo has a Worker of its own with default settings, because under the user's its sign-in code
 * could go to a real mail provider, or creating an organization could be refused.
 */
async function ensureDemo(
  stateDir: string,
  { PUBLIC_URL, SECRET_KEYS }: LocalSettings,
  newKey: boolean,
): Promise<string | undefined> {
  const record = join(stateDir, "demo-organization");
  const known = existsSync(record) ? readFileSync(record, "utf8") : undefined;
  if (known && !newKey) return undefined;

  const settings = { PUBLIC_URL, SECRET_KEYS, ORGANIZATION_CREATION: "anyone" };
  const worker = await startWorker(stateDir, 0, settings, () => {});

  try {
    const { organizationId, key } = await createDemoKey(worker.url, known);
    writeFileSync(record, organizationId);

    return key;
  } finally {
    await worker.stop();
  }
}
