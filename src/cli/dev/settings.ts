import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { readSettings } from "../../config/read.ts";
import { settingsSchema } from "../../config/settings.ts";
import { mailSettings } from "../../mail/mailer.ts";
import { providers } from "../../mail/providers/index.ts";
import { keptSecretKey, settingNames } from "../settings.ts";

export type LocalSettings = Record<string, string> & { PUBLIC_URL: string; SECRET_KEYS: string };

/** The environment wins over `.dev.vars`, and both win over the local defaults. */
export function givenValues(): Record<string, string> {
  const file = existsSync(".dev.vars") ? parseEnv(readFileSync(".dev.vars", "utf8")) : {};
  const entries = [...Object.entries(file), ...Object.entries(process.env)];

  return Object.fromEntries(entries.filter((entry): entry is [string, string] => !!entry[1]));
}

export function localSettings(
  given: Record<string, string>,
  url: string,
  stateDir: string,
): LocalSettings {
  const settings = {
    PUBLIC_URL: url,
    SECRET_KEYS: given.SECRET_KEYS ?? keptSecretKey(join(stateDir, "secret-keys")),
    ORGANIZATION_CREATION: "anyone",
    STAFF_EMAILS: "staff@example.com",
    ...Object.fromEntries(Object.entries(given).filter(([name]) => settingNames.includes(name))),
  };

  // The Worker would name the same faults, but only once it has been built and started.
  readSettings(settingsSchema, settings);

  const mail = readSettings(given.MAIL_PROVIDER ? mailSettings : mailSettings.partial(), settings);
  for (const name of mail.MAIL_PROVIDER ?? []) readSettings(providers[name].settings, settings);

  return settings;
}
