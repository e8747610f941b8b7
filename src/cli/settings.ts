import { randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { appKeyPrefix, settingsSchema } from "../config/settings.ts";
import { mailSettings } from "../mail/mailer.ts";
import { providers } from "../mail/providers/index.ts";
import { CliError } from "./failure.ts";
import { readTextFile } from "./text-file.ts";

export const settingNames = [
  settingsSchema,
  mailSettings,
  ...Object.values(providers).map(({ settings }) => settings),
].flatMap((schema) => Object.keys(schema.shape));

const secretKinds = {
  SECRET_KEYS: {
    make: () => randomBytes(32).toString("base64url"),
    form: "keys of 32 characters or more",
  },
  APP_KEYS: {
    make: () => appKeyPrefix + randomBytes(24).toString("hex"),
    form: "usk_ keys of 36 characters or more",
  },
};

export type SecretName = keyof typeof secretKinds;

/** The secret in this file, which is made on first use. */
export function keptSecret(name: SecretName, path: string): string {
  const { make, form } = secretKinds[name];

  if (!existsSync(path)) writeFileSync(path, make(), { mode: 0o600 });

  const keys = readTextFile(path).trim();

  if (!settingsSchema.shape[name].safeParse(keys).success)
    throw new CliError(`Bad configuration. ${path} must hold ${name} and nothing else: ${form}.`);

  return keys;
}
