export const utf8 = (text) => new TextEncoder().encode(text);

export const base64 = (bytes) => btoa(String.fromCharCode(...new Uint8Array(bytes)));

export const hex = (bytes) =>
  [...new Uint8Array(bytes)].map((byte) => byte.toString(16).padStart(2, "0")).join("");

export async function hmac(secret, text) {
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", secret, algorithm, false, ["sign"]);

  return crypto.subtle.sign("HMAC", key, utf8(text));
}

/** One DER element: a tag, a length, and the parts. */
export function der(tag, ...parts) {
  const content = parts.flatMap((part) => [...new Uint8Array(part)]);
  const { length } = content;
  const longForm = length < 256 ? [0x81, length] : [0x82, length >> 8, length & 0xff];

  return Uint8Array.of(tag, ...(length < 128 ? [length] : longForm), ...content);
}

export const unixNow = () => String(Math.floor(Date.now() / 1000));

/** The ASCII address in `address` or `Name <address>`, or undefined. */
export function addressIn(text) {
  const [, bare, bracketed] =
    /^(?:([^\s<>]+)|(?:"(?:[^"\\]|\\.)*"|[^",<>]*) <([^\s<>]+)>)$/.exec(text ?? "") ?? [];

  return /^[!-~]+@[a-z0-9-]+(\.[a-z0-9-]+)+$/i.exec(bare ?? bracketed ?? "")?.[0];
}

export const byName = (list = []) =>
  Object.fromEntries(list.map(({ Name, Value }) => [Name, Value]));

/** Each stand-in has verified one sending domain, and knows one address to be dead. */
export const isVerified = (sender) => addressIn(sender)?.endsWith("@usher.example");

export const isDead = (recipient) => recipient.startsWith("dead");

export const diagnostic = "550 5.1.1 No such user";
