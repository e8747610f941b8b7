import { base64, der, utf8 } from "./bytes.ts";

export const topic = "arn:aws:sns:eu-west-1:123456789012:usher";
export const snsOrigin = "https://sns.eu-west-1.amazonaws.com";
export const certificateUrl = `${snsOrigin}/SimpleNotificationService-0123abcd.pem`;

const rsa = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
const size = { modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) };
const keys = await crypto.subtle.generateKey({ ...rsa, ...size }, true, ["sign", "verify"]);
const pkcs8 = await crypto.subtle.exportKey("pkcs8", keys.privateKey);

// A version, a serial number, then an algorithm, issuer, validity and subject left empty, and the key.
const empty = der(0x30);
const fields = [der(0xa0, der(0x02, [2])), der(0x02, [1]), empty, empty, empty, empty];
const signedPart = der(0x30, ...fields, await crypto.subtle.exportKey("spki", keys.publicKey));
const encoded = base64(der(0x30, signedPart, empty, der(0x03, [0])));

export const certificate = `-----BEGIN CERTIFICATE-----\n${encoded}\n-----END CERTIFICATE-----\n`;

/** A request as SNS would post it. `changes` are made before it is signed. */
export async function snsPost(Message, changes = {}) {
  const { SignatureVersion = "1", SigningCertURL = certificateUrl, ...rest } = changes;

  const signed = {
    Type: "Notification",
    MessageId: crypto.randomUUID(),
    TopicArn: topic,
    Timestamp: new Date().toISOString(),
    Message,
    ...rest,
  };

  const names = Object.keys(signed).sort();
  const text = names.map((name) => `${name}\n${signed[name]}\n`).join("");

  const algorithm = { ...rsa, hash: SignatureVersion === "1" ? "SHA-1" : "SHA-256" };
  const key = await crypto.subtle.importKey("pkcs8", pkcs8, algorithm, false, ["sign"]);
  const Signature = base64(await crypto.subtle.sign(algorithm, key, utf8(text)));

  return {
    headers: { "Content-Type": "text/plain; charset=UTF-8" },
    body: JSON.stringify({ ...signed, SignatureVersion, SigningCertURL, Signature }),
  };
}
