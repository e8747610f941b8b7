import { randomBytes } from "node:crypto";
import { existsSync, writeFileSync } from "node:fs";
import { settingsSchema } from "../config/settings.ts";
import { mailSettings } from "../mail/mailer.ts";
import { providers } from "../mail/providers/index.ts";
import { CliError } from "./failure.ts";
import { readTextFile } from "./text-file.ts";

export const settingNames = [
  settingsSchema,
  mailSettings,
  ...Object.values(providers).map(({ settings }) => settings),
].flatMap((schema) => Object.keys(schema.shape));

/** The key in this file, which is made on first use. */
export function keptSecretKey(path: string): string {
  if (!existsSync(path))
    writeFileSync(path, randomBytes(32).toString("base64url"), { mode: 0o600 });

  const keys = readTextFile(path).trim();

  if (!settingsSchema.shape.SECRET_KEYS.safeParse(keys).success)
    throw new CliError(
      `Bad configuration. ${path} must hold SECRET_KEYS and nothing else: keys of 32 characters or more.`,
    );

  return keys;
}
