import { createMiddleware } from "hono/factory";
import { UsherError } from "../core/errors.ts";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false });

export function isJson(contentType: string | undefined): boolean {
  return /^application\/([\w.-]+\+)?json\s*(;|$)/i.test(contentType ?? "");
}

/** Reads an empty JSON body as `{}`, since clients declare JSON on every call, and refuses broken UTF-8. */
export const readJsonBody = createMiddleware(async (c, next) => {
  if (isJson(c.req.header("Content-Type"))) {
    const text = decode(await c.req.arrayBuffer());

    // Hono's cache holds promises, though its type says otherwise.
    Object.assign(c.req.bodyCache, { text: Promise.resolve(text.trim() || "{}") });
  }

  await next();
});

function decode(bytes: ArrayBuffer): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    throw new UsherError("invalid_request", "The JSON body is not valid UTF-8.");
  }
}
