import { base64url } from "jose";

const base62 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

const encoder = new TextEncoder();

export function randomText(length: number, alphabet = base62): string {
  // Bytes past the last whole multiple of the alphabet would favour its first characters.
  const ceiling = 256 - (256 % alphabet.length);
  let text = "";

  while (text.length < length) {
    for (const byte of crypto.getRandomValues(new Uint8Array(length))) {
      if (byte < ceiling) text += alphabet[byte % alphabet.length];
    }
  }

  return text.slice(0, length);
}

export function newToken(): string {
  return randomText(32);
}

/** Mail clients and sentences leave punctuation at the end of a link, and so of its token. */
export function hashOfToken(given: string): Promise<string> {
  return sha256(/^([0-9A-Za-z]{32})[^0-9A-Za-z]+$/.exec(given)?.[1] ?? given);
}

/** Unsalted, which is sound only for long random values. Short ones go through `Keyring.mac`. */
export async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", encoder.encode(text));

  return base64url.encode(new Uint8Array(digest));
}

export function newWebhookSecret(): string {
  return `whsec_${btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(32))))}`;
}

/** Takes as long whichever secret matches, and however nearly. */
export async function isOneOf(given: string, secrets: string[]): Promise<boolean> {
  const [digest, ...digests] = await Promise.all([given, ...secrets].map(sha256));

  const matches = digests.filter((known) =>
    crypto.subtle.timingSafeEqual(encoder.encode(known), encoder.encode(digest)),
  );

  return matches.length > 0;
}
