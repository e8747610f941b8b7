import { createMiddleware } from "hono/factory";
import { UsherError } from "../core/values/errors.ts";
import { mayHoldLongNumber } from "../core/values/text.ts";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

export const jsonType = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

/** Reads an empty JSON body as `{}`, since clients declare JSON on every call, and refuses broken UTF-8. */
export const readJsonBody = createMiddleware(async (c, next) => {
  const contentType = c.req.header("Content-Type") ?? "";

  if (jsonType.test(contentType)) {
    const text = decode(await c.req.arrayBuffer()).trim() || "{}";

    c.req.json = async () =>
      JSON.parse(text, mayHoldLongNumber.test(text) ? markRounded : undefined);

    // The validator knows fewer spellings of the header than HTTP allows.
    if (contentType !== "application/json") c.req.raw = withType(c.req.raw, "application/json");
  }

  await next();
});

export function withType({ url, method, headers }: Request, contentType: string): Request {
  const plain = new Headers(headers);
  plain.set("Content-Type", contentType);

  return new Request(url, { method, headers: plain });
}

function decode(bytes: ArrayBuffer): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    throw new UsherError("invalid_request", "The JSON body is not valid UTF-8.");
  }
}

/** A number that would be rounded becomes NaN, which its field then refuses by name. */
function markRounded(_key: string, value: unknown, parsed?: { source?: string }): unknown {
  if (typeof value !== "number" || !parsed?.source) return value;

  const written = significantDigits(parsed.source);

  // Many languages print a double with 17 digits, where JavaScript prints as few as name it.
  const isPrintedDouble = /[.eE]/.test(parsed.source) && written.length <= 17 && value !== 0;

  return isPrintedDouble || written === significantDigits(String(value)) ? value : Number.NaN;
}

function significantDigits(number: string): string {
  const digits = number.replace(/[eE].*|\D/g, "");

  return /[1-9](\d*[1-9])?/.exec(digits)?.[0] ?? "";
}
