import { z } from "zod";
import { secureUrl } from "../../config/read.ts";
import { hour, second } from "../../core/time.ts";
import { retryAfterMs } from "../../retry-after.ts";
import { defaultPause, noAnswer, type Refusal, type SendResult } from "../provider.ts";

export interface Reply {
  status: number;
  headers: Headers;

  /** Empty when the body is not a JSON object, as errors often are not. */
  body: Record<string, unknown>;
}

export const baseUrl = secureUrl.transform((url) => url.replace(/\/+$/, ""));

/** Checked at the start, since a key that no header can carry would look like a silent provider. */
export const apiKey = z
  .string()
  .trim()
  .regex(/^[!-~]+$/, "it must be ASCII, with no spaces");

/** Makes one call within the timeout. With no answer, nobody knows whether the mail was taken. */
export async function post(
  url: string,
  init: { headers: Record<string, string>; body: string | FormData },
  timeoutMs: number,
  interpret: (reply: Reply) => SendResult,
): Promise<SendResult> {
  try {
    const response = await fetch(url, {
      method: "POST",
      headers: { "User-Agent": "usher", ...init.headers },
      body: init.body,
      redirect: "manual",
      signal: AbortSignal.timeout(timeoutMs),
    });

    const reply = {
      status: response.status,
      headers: response.headers,
      body: await read(response),
    };

    // A gateway that gave up waiting knows no more than we do.
    return reply.status === 504 ? noAnswer : interpret(reply);
  } catch {
    return noAnswer;
  }
}

export function sent(messageId: unknown): SendResult {
  return { outcome: "sent", messageId: typeof messageId === "string" ? messageId : null };
}

/**
 * What a status means when the provider says nothing more exact. An unknown 4xx or a redirect is
 * more likely a wrong setting than a bad mail, so it holds the mail.
 */
export function outcomeOf(status: number): Refusal["outcome"] {
  return status === 408 || status === 429 || status >= 500 ? "retry" : "account";
}

export function refusal(outcome: Refusal["outcome"], reply: Reply, errorName?: unknown): Refusal {
  const name = /^\w{1,60}$/.exec(String(errorName ?? ""))?.[0] ?? "";

  return { outcome, reason: `${reply.status} ${name}`.trim(), retryAfterMs: waitAskedIn(reply) };
}

function waitAskedIn({ status, headers }: Reply): number | undefined {
  const asked = retryAfterMs(headers);

  return status === 429 ? (asked ?? timeToReset(headers) ?? defaultPause) : asked;
}

/** SendGrid gives Unix seconds. Mailgun is documented both ways, as seconds and as milliseconds. */
function timeToReset(headers: Headers): number | undefined {
  const reset = Number(headers.get("X-RateLimit-Reset"));
  const wait = (reset < 1e11 ? reset * second : reset) - Date.now();

  return wait > 0 ? Math.min(wait, hour) : undefined;
}

/** The status has answered already, so a body that breaks off puts nothing in doubt. */
async function read(response: Response): Promise<Record<string, unknown>> {
  try {
    return Object(JSON.parse(await response.text()));
  } catch {
    return {};
  }
}
