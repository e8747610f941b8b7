import type { SendResult } from "../provider.ts";

export interface Reply {
  status: number;
  headers: Headers;

  /** Empty when the body is not a JSON object, as errors often are not. */
  body: Record<string, unknown>;
}

/** Makes one call within the timeout. With no answer, nobody knows whether the mail was taken. */
export async function post(
  url: string,
  init: { headers: Record<string, string>; body: BodyInit },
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

    return interpret({
      status: response.status,
      headers: response.headers,
      body: parse(await response.text()),
    });
  } catch {
    return { outcome: "retry", reason: "no answer in time", uncertain: true };
  }
}

function parse(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}
