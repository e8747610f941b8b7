import { randomBytes } from "node:crypto";
import { settingsSchema } from "../config/settings.ts";
import { mailSettings } from "../mail/mailer.ts";
import { providers } from "../mail/providers/index.ts";

export const settingNames = [
  settingsSchema,
  mailSettings,
  ...Object.values(providers).map(({ settings }) => settings),
].flatMap((schema) => Object.keys(schema.shape));

export function newSecretKey(): string {
  return randomBytes(32).toString("base64url");
}
