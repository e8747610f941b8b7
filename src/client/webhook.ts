import { fromBase64, utf8 } from "./bytes.ts";
import { UsherVerificationError } from "./errors.ts";
import type { WebhookEvent } from "./generated.ts";

const toleranceSeconds = 5 * 60;

/** The event in a request that Usher signed with the endpoint's secret. It reads the body. */
export async function verifyWebhook(
  request: { headers: Pick<Headers, "get">; text(): Promise<string> },
  secret: string,
): Promise<WebhookEvent> {
  if (!/^whsec_.{16}/.test(secret))
    throw new TypeError("The endpoint's secret begins with whsec_.");

  const [id, timestamp, signatures] = ["id", "timestamp", "signature"].map((name) =>
    request.headers.get(`webhook-${name}`),
  );

  if (!id || !timestamp || !signatures)
    throw new UsherVerificationError("The request lacks a webhook's headers.");

  const age = Math.abs(Date.now() / 1000 - Number(timestamp));
  if (Number.isNaN(age) || age > toleranceSeconds)
    throw new UsherVerificationError("The webhook's time is more than five minutes off.");

  const body = await request.text();
  const signed = utf8(`${id}.${timestamp}.${body}`);
  const keyBytes = fromBase64(secret.slice("whsec_".length));
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const key = await crypto.subtle.importKey("raw", keyBytes, algorithm, false, ["verify"]);

  // There are two for a day after the secret is rotated.
  for (const entry of signatures.split(" ", 2)) {
    const signature = fromBase64(entry.replace(/^v1,/, ""));

    if (await crypto.subtle.verify("HMAC", key, signature, signed)) return JSON.parse(body);
  }

  throw new UsherVerificationError("The webhook's signature does not match this secret.");
}
