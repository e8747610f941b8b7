import { UsherVerificationError } from "./errors.ts";

export const utf8 = (text: string) => new TextEncoder().encode(text);

/** Takes the URL-safe alphabet too. */
export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  try {
    const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));

    return Uint8Array.from(binary, (character) => character.charCodeAt(0));
  } catch {
    throw new UsherVerificationError("A part of it is not base64.");
  }
}
