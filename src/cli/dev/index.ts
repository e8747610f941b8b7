import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { minute } from "../../core/values/time.ts";
import { CliError } from "../failure.ts";
import { createDemoKey, type Demo } from "./demo.ts";
import { choosePort } from "./port.ts";
import { givenValues, type LocalSettings, localSettings } from "./settings.ts";
import { exitWhenAsked } from "./shutdown.ts";
import { welcome } from "./welcome.ts";
import { prepareState, startWorker } from "./worker.ts";

export async function dev({ newKey }: { newKey: boolean }): Promise<void> {
  exitWhenAsked();

  const given = givenValues();
  const port = await choosePort(given.PORT);
  const url = `http://localhost:${port}`;
  const stateDir = openStateDir(given.STATE_DIR);
  const settings = localSettings(given, url, stateDir);

  console.log(`Starting Usher. Its data is in ${stateDir}`);
  await prepareState(stateDir);

  const record = join(stateDir, "demo-organization");
  const known = existsSync(record) ? readFileSync(record, "utf8") : undefined;
  const demo = known && !newKey ? undefined : await makeDemo(stateDir, settings, known);

  const worker = await startWorker(stateDir, port, settings, console.log);

  const sweep = () =>
    worker.fireCron().catch((error) => console.error(`The cron failed: ${error}`));

  setInterval(sweep, minute);
  await sweep();

  // Recorded last, so that a start which fails does not use up the one showing of the key.
  if (demo) writeFileSync(record, demo.organizationId);
  console.log(welcome(url, settings, demo?.key));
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
async function makeDemo(
  stateDir: string,
  { PUBLIC_URL, SECRET_KEYS }: LocalSettings,
  known: string | undefined,
): Promise<Demo> {
  const settings = { PUBLIC_URL, SECRET_KEYS, ORGANIZATION_CREATION: "anyone" };
  const worker = await startWorker(stateDir, 0, settings, () => {});

  try {
    return await createDemoKey(worker.url, known);
  } finally {
    await worker.stop();
  }
}
