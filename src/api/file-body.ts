import { createMiddleware } from "hono/factory";
import { UsherError } from "../core/values/errors.ts";
import { isZip } from "../lists/formats/index.ts";
import { jsonType, withType } from "./json-body.ts";

const lineEnds = [0x0a, 0x0d];

/** Clients call a file anything, or nothing. Whatever is not JSON goes on as a file. */
export const typeByContent = createMiddleware(async (c, next) => {
  const contentType = c.req.header("Content-Type") ?? "";
  const bytes = new Uint8Array(await c.req.arrayBuffer());
  const opening = new TextDecoder().decode(bytes.subarray(0, 1024)).trimStart();

  if (jsonType.test(contentType) && /^([[{]|$)/.test(opening)) return next();

  if (isForm(contentType, bytes) || /^\{\s*"/.test(opening)) {
    throw new UsherError(
      "unsupported_media_type",
      "Send JSON as application/json, or a file as the whole body (curl --data-binary @file).",
    );
  }

  c.req.raw = withType(c.req.raw, "application/octet-stream");

  return next();
});

/** curl calls every body a form. With `-d` it also drops the line ends, which joins addresses. */
function isForm(contentType: string, bytes: Uint8Array): boolean {
  if (/^multipart\//i.test(contentType)) return true;

  const isFile = isZip(bytes) || lineEnds.some((byte) => bytes.includes(byte));

  return /^application\/x-www-form-urlencoded/i.test(contentType) && !isFile;
}
