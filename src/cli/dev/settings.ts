import { existsSync } from "node:fs";
import { readSettings } from "../../config/read.ts";
import { settingsSchema } from "../../config/settings.ts";
import { mailSettings } from "../../mail/mailer.ts";
import { providers } from "../../mail/providers/index.ts";
import { keptSecret, settingNames } from "../settings.ts";
import { notesOnUnknownNames } from "../spelling.ts";
import { readTextFile } from "../text-file.ts";
import { appKeyFileIn, keyFileIn } from "./state.ts";
import { parseVars } from "./vars-file.ts";

export type LocalSettings = Record<string, string> & { PUBLIC_URL: string; SECRET_KEYS: string };

const varsFile = ".dev.vars";
const localOnlyNames = ["PORT", "STATE_DIR"];

/** The environment wins over `.dev.vars`, and both win over the local defaults. */
export function givenValues(): Record<string, string> {
  const entries = [...Object.entries(valuesInFile()), ...Object.entries(process.env)];

  return Object.fromEntries(entries.filter((entry): entry is [string, string] => !!entry[1]));
}

function valuesInFile(): Record<string, string> {
  if (!existsSync(varsFile)) return {};

  const { values, notes } = parseVars(readTextFile(varsFile), varsFile);
  const unknown = notesOnUnknownNames(Object.keys(values), localOnlyNames);

  for (const note of notes) console.warn(note);
  for (const note of unknown) console.warn(`${varsFile}: ${note}`);

  return values;
}

export function localSettings(
  given: Record<string, string>,
  url: string,
  stateDir: string,
): LocalSettings {
  const settings = {
    PUBLIC_URL: url,
    SECRET_KEYS: given.SECRET_KEYS ?? keptSecret("SECRET_KEYS", keyFileIn(stateDir)),
    APP_KEYS: given.APP_KEYS ?? keptSecret("APP_KEYS", appKeyFileIn(stateDir)),
    ORGANIZATION_CREATION: "anyone",
    ACCEPT_FROM_MAIL: "true",
    STAFF_EMAILS: "staff@example.com",
    ...Object.fromEntries(Object.entries(given).filter(([name]) => settingNames.includes(name))),
  };

  // The Worker would name the same faults, but only once it has been built and started.
  readSettings(settingsSchema, settings);

  const mail = readSettings(given.MAIL_PROVIDER ? mailSettings : mailSettings.partial(), settings);
  for (const name of mail.MAIL_PROVIDER ?? []) readSettings(providers[name].settings, settings);

  return settings;
}
