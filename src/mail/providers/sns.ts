import { importX509 } from "jose";
import { z } from "zod";
import { UsherError } from "../../core/values/errors.ts";
import { parseJson } from "../../core/values/json.ts";
import { fromBase64, unverified, utf8 } from "./events.ts";

export const topicArn = z
  .string()
  .trim()
  .regex(
    /^arn:aws(-us-gov)?:sns:[a-z]{2}(-[a-z]+)+-\d+:\d{12}:[\w-]+$/,
    "it must look like arn:aws:sns:us-east-1:123456789012:usher",
  );

const envelopeSchema = z.object({
  Type: z.enum(["Notification", "SubscriptionConfirmation", "UnsubscribeConfirmation"]),
  Message: z.string(),
  MessageId: z.string(),
  Subject: z.string().nullish(),
  SubscribeURL: z.string().optional(),
  Timestamp: z.string(),
  Token: z.string().optional(),
  TopicArn: z.string(),
  Signature: z.string(),
  SignatureVersion: z.enum(["1", "2"]),
  SigningCertURL: z.string(),
});

type Envelope = z.output<typeof envelopeSchema>;

const notificationFields = [
  "Message",
  "MessageId",
  "Subject",
  "Timestamp",
  "TopicArn",
  "Type",
] as const;
const confirmationFields = [
  "Message",
  "MessageId",
  "SubscribeURL",
  "Timestamp",
  "Token",
  "TopicArn",
  "Type",
] as const;

/**
 * Gives a function that verifies what SNS posts for a topic, and gives a notification's message.
 * It confirms a subscription, and then gives null.
 */
export function snsReader(timeoutMs: number) {
  // Amazon signs with one certificate for months, so the last one is nearly always the next.
  let known: { url: string; certificate: string } | undefined;

  return async (topic: string, body: string): Promise<string | null> => {
    const envelope = envelopeSchema.safeParse(parseJson(body)).data;

    // Amazon signs for every customer's topics, so a good signature alone proves little.
    if (envelope?.TopicArn !== topic) throw unverified();

    const url = atSns(topic, envelope.SigningCertURL, /^\/[\w-]+\.pem$/);
    const certificate = known?.url === url ? known.certificate : await get(url, timeoutMs);

    if (!(await isSigned(envelope, certificate))) throw unverified();

    known = { url, certificate };

    if (envelope.Type === "SubscriptionConfirmation")
      await get(atSns(topic, envelope.SubscribeURL ?? "", /^\/\?/), timeoutMs);

    return envelope.Type === "Notification" ? envelope.Message : null;
  };
}

/** The address, if it is on the SNS host of the topic's own region. No other is ever fetched. */
function atSns(topic: string, url: string, rest: RegExp): string {
  const origin = `https://sns.${topic.split(":")[3]}.amazonaws.com`;

  if (!url.startsWith(`${origin}/`) || !rest.test(url.slice(origin.length))) throw unverified();

  return url;
}

/** A failure at Amazon is a 503, which SNS answers by posting again. */
async function get(url: string, timeoutMs: number): Promise<string> {
  const signal = AbortSignal.timeout(timeoutMs);
  const response = await fetch(url, { redirect: "manual", signal }).catch(() => undefined);

  if (!response || response.status === 429 || response.status >= 500)
    throw new UsherError("unavailable", "Amazon SNS could not be reached.", {
      retryAfterSeconds: 20,
    });

  const body = await response.text();
  if (!response.ok) throw unverified();

  return body;
}

async function isSigned(envelope: Envelope, certificate: string): Promise<boolean> {
  const fields = envelope.Type === "Notification" ? notificationFields : confirmationFields;

  const signedText = fields
    .filter((name) => typeof envelope[name] === "string")
    .map((name) => `${name}\n${envelope[name]}\n`)
    .join("");

  const hash = envelope.SignatureVersion === "1" ? "SHA-1" : "SHA-256";
  const algorithm = { name: "RSASSA-PKCS1-v1_5", hash };

  try {
    // A key is bound to one hash, and jose has no SHA-1, so it only takes the key out.
    const found = await importX509(certificate.trim(), "RS256", { extractable: true });
    const spki = (await crypto.subtle.exportKey("spki", found)) as ArrayBuffer;
    const key = await crypto.subtle.importKey("spki", spki, algorithm, false, ["verify"]);

    return await crypto.subtle.verify(
      algorithm,
      key,
      fromBase64(envelope.Signature),
      utf8(signedText),
    );
  } catch {
    return false;
  }
}
