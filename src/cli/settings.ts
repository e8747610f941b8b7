import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { settingsSchema } from "../config/settings.ts";
import { mailSettings } from "../mail/mailer.ts";
import { providers } from "../mail/providers/index.ts";

export const settingNames = [
  settingsSchema,
  mailSettings,
  ...Object.values(providers).map(({ settings }) => settings),
].flatMap((schema) => Object.keys(schema.shape));

/** The key in this file, which is made on first use. */
export function keptSecretKey(path: string): string {
  if (!existsSync(path))
    writeFileSync(path, randomBytes(32).toString("base64url"), { mode: 0o600 });

  return readFileSync(path, "utf8").trim();
}
