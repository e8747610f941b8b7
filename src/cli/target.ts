import { existsSync } from "node:fs";
import { isLoopback, readSettings } from "../config/read.ts";
import { settingsSchema } from "../config/settings.ts";
import { portFrom } from "./dev/port.ts";
import { givenValues } from "./dev/settings.ts";
import { appKeyFileIn, stateDirFrom } from "./dev/state.ts";
import { CliError } from "./failure.ts";
import { startCommand } from "./paths.ts";
import { keptSecret } from "./settings.ts";

/** The running Usher that a command calls, and the app key that it calls with. */
export interface Target {
  url: string;
  appKey: string;

  /** Where each came from, for messages. */
  urlSource: string;
  keySource: string;
}

export function findTarget(givenUrl: string | undefined): Target {
  const address = findAddress(givenUrl);

  return { ...address, ...findKey(address.url) };
}

export function describeTarget({ url, urlSource, keySource }: Target): string {
  return `${url} (${urlSource}), with the app key in ${keySource}`;
}

function findAddress(givenUrl: string | undefined): Pick<Target, "url" | "urlSource"> {
  // An empty one is a script's unset variable, and must not fall through to another Usher.
  if (givenUrl !== undefined) return checked(givenUrl, "--url");

  for (const name of ["USHER_URL", "PUBLIC_URL"]) {
    const url = process.env[name];
    if (url) return checked(url, name);
  }

  return { url: `http://localhost:${portFrom(givenValues().PORT)}`, urlSource: "the local Usher" };
}

function checked(text: string, urlSource: string): Pick<Target, "url" | "urlSource"> {
  const { data: url } = settingsSchema.shape.PUBLIC_URL.safeParse(text);
  if (url) return { url, urlSource };

  throw new CliError(
    `${urlSource} must be an https origin with no path, such as https://usher.example.com. The app key goes over plain http only to localhost.`,
  );
}

/** The keys in `.dev.vars` and STATE_DIR are the local Usher's, so they go to no other. */
function findKey(url: string): Pick<Target, "appKey" | "keySource"> {
  const isLocal = isLoopback(url);
  const given = isLocal ? givenValues() : {};
  const appKey = firstKey(process.env.APP_KEYS || given.APP_KEYS);

  if (appKey) return { appKey, keySource: "APP_KEYS" };
  if (!isLocal) throw new CliError(`Set APP_KEYS in the environment to an app key of ${url}.`);

  const path = appKeyFileIn(stateDirFrom(given));
  const kept = existsSync(path) && firstKey(keptSecret("APP_KEYS", path));

  if (kept) return { appKey: kept, keySource: path };

  throw new CliError(`There is no app key in ${path}. Run ${startCommand} here, or set APP_KEYS.`);
}

function firstKey(list: string | undefined): string | undefined {
  return readSettings(settingsSchema.pick({ APP_KEYS: true }), { APP_KEYS: list }).APP_KEYS[0];
}
