import { appKeyPrefix } from "../../config/settings.ts";
import type { Credential } from "../batch/caller.ts";
import type { Context } from "../batch/context.ts";
import { UsherError } from "../values/errors.ts";
import { isOneOf, randomText, sha256 } from "../values/secrets.ts";
import type { JwtVerifier } from "./jwt.ts";

const keyPattern = /^ffy_(prod|test|live)_[0-9a-hjkmnp-tv-z]{26}[0-9A-Za-z]{43}$/;
const sessionPattern = /^ses_[0-9A-Za-z]{43}$/;
const scimPattern = /^scim_[0-9A-Za-z]{43}$/;

export function newApiKey(keyId: string, environment: "prod" | "test"): string {
  return `ffy_${environment}_${keyId.slice("key_".length)}${randomText(43)}`;
}

export function newSessionToken(): string {
  return `ses_${randomText(43)}`;
}

export async function readSessionToken(token: string): Promise<Credential> {
  if (!sessionPattern.test(token)) throw new UsherError("unauthenticated");

  return { kind: "session", hash: await sha256(token) };
}

export function newScimToken(): string {
  return `scim_${randomText(43)}`;
}

/** Apart from `readCredential`, so that it opens nothing but SCIM, and nothing else opens that. */
export async function readScimToken(token: string): Promise<Credential> {
  if (!scimPattern.test(token))
    throw new UsherError("unauthenticated", "Send a SCIM token as `Authorization: Bearer scim_…`.");

  return { kind: "scim", hash: await sha256(token) };
}

export async function readCredential(
  context: Context,
  token: string,
  jwts: JwtVerifier,
): Promise<Credential> {
  if (token.startsWith(appKeyPrefix)) return readAppKey(context, token);
  if (keyPattern.test(token)) return { kind: "key", hash: await sha256(token) };
  if (token.includes(".")) return jwts.verify(context, token);

  return readSessionToken(token);
}

async function readAppKey({ settings }: Context, token: string): Promise<Credential> {
  if (!(await isOneOf(token, settings.APP_KEYS)))
    throw new UsherError("unauthenticated", "This key is not in the APP_KEYS setting.");

  return { kind: "app", hash: await sha256(token) };
}
