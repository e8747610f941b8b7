import { z } from "zod";
import { secureUrl } from "../../config/read.ts";
import { parseJson } from "../../core/values/json.ts";
import { hour, second } from "../../core/values/time.ts";
import { retryAfterMs } from "../../http/retry-after.ts";
import { defaultPause, type Mail, noAnswer, type Refusal, type SendResult } from "../provider.ts";
import { safeExplanation } from "./explanation.ts";

export interface Call {
  url: string;
  headers: Record<string, string>;
  body: string | FormData;

  /** Each form in which the call holds one, to be kept out of a refusal's detail. */
  credentials: string[];
}

export interface Reply {
  status: number;
  headers: Headers;

  /** Empty when the body is not a JSON object, as errors often are not. */
  body: Record<string, unknown>;

  /** The provider's own words, as they came. Empty when it gave none. */
  explanation: string;
}

export const baseUrl = secureUrl.transform((url) => url.replace(/\/+$/, ""));

/** Checked at the start, since a key that no header can carry would look like a silent provider. */
export const apiKey = z
  .string()
  .trim()
  .regex(/^[!-~]+$/, "it must be ASCII, with no spaces");

/** Makes one call within the timeout. With no answer, nobody knows whether the mail was taken. */
export async function post(
  mail: Mail,
  { url, headers, body, credentials }: Call,
  timeoutMs: number,
  interpret: (reply: Reply, mail: Mail) => SendResult,
): Promise<SendResult> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "User-Agent": "usher", ...headers },
      body,
      redirect: "manual",
      signal: AbortSignal.timeout(timeoutMs),
    });

    const reply = await read(response);

    // A gateway that gave up waiting knows no more than we do.
    if (reply.status === 504) return noAnswer;

    const result = interpret(reply, mail);
    if (result.outcome === "sent") return result;

    return { ...result, detail: safeExplanation(reply.explanation, mail, credentials) };
  } catch {
    return noAnswer;
  }
}

export function sent(messageId: unknown): SendResult {
  return { outcome: "sent", messageId: typeof messageId === "string" ? messageId : null };
}

/** A 429 that no short wait will end. */
const spentQuota = /\b(quota|daily|monthly|per day)\b/i;

/**
 * What a reply means when it does not blame the recipient. Providers answer a wrong key or sender
 * with 400 and 422 too, so those hold the mail, as does any unknown 4xx or redirect.
 */
export function outcomeOf({ status, explanation }: Reply): Refusal["outcome"] {
  if (status === 413) return "permanent";
  if (status === 429 && spentQuota.test(explanation)) return "account";

  return status === 408 || status === 429 || status >= 500 ? "retry" : "account";
}

export function refusal(outcome: Refusal["outcome"], reply: Reply, errorName?: unknown): Refusal {
  const name = /^\w{1,60}$/.exec(String(errorName ?? ""))?.[0] ?? "";

  const reason = `${reply.status} ${name}`.trim();

  return { outcome, reason, retryAfterMs: waitAskedIn(reply, outcome) };
}

function waitAskedIn({ status, headers }: Reply, outcome: Refusal["outcome"]): number | undefined {
  const asked = retryAfterMs(headers);
  if (status !== 429) return asked;

  return asked ?? timeToReset(headers) ?? (outcome === "retry" ? defaultPause : undefined);
}

/** SendGrid gives Unix seconds. Mailgun is documented both ways, as seconds and as milliseconds. */
function timeToReset(headers: Headers): number | undefined {
  const reset = Number(headers.get("X-RateLimit-Reset"));
  const wait = (reset < 1e11 ? reset * second : reset) - Date.now();

  return wait > 0 ? Math.min(wait, hour) : undefined;
}

async function read(response: Response): Promise<Reply> {
  const { status, headers } = response;

  // The status has answered already, so a body that breaks off puts nothing in doubt.
  const text = await response.text().catch(() => "");
  const json = parseJson(text);

  // A page of HTML is a gateway's, and explains no more than its status.
  const plainText = text.trimStart().startsWith("<") ? "" : text;
  const explanation = json === undefined ? plainText : (messageSchema.safeParse(json).data ?? "");

  return { status, headers, body: Object(json), explanation };
}

const messageSchema = z.union([
  z.string(),
  z.object({ message: z.string() }).transform(({ message }) => message),
  z.object({ Message: z.string() }).transform(({ Message }) => Message),
  z
    .object({ errors: z.array(z.object({ message: z.string() })) })
    .transform(({ errors }) => errors.map(({ message }) => message).join(" ")),
]);
