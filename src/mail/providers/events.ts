import { z } from "zod";
import { invalidInput, UsherError } from "../../core/values/errors.ts";
import { parseJson } from "../../core/values/json.ts";

// What the readers of every provider's delivery events have in common.

/** A field that only adds detail. In a shape that we do not know, it is left out. */
export function detail<Schema extends z.ZodType>(schema: Schema) {
  return schema.optional().catch(undefined);
}

export const text = detail(z.string());

export function unverified(): UsherError {
  return new UsherError(
    "unauthenticated",
    "The provider's signature is missing, wrong or too old.",
  );
}

/** With nothing to verify them by, events are refused and never trusted. */
export function configured(name: string, value: string | undefined): string {
  if (value) return value;

  throw new UsherError("unauthenticated", `Events are refused until ${name} is set.`);
}

export function parseEvent<Schema extends z.ZodType>(
  schema: Schema,
  body: string,
): z.output<Schema> {
  const result = schema.safeParse(parseJson(body));
  if (!result.success) throw invalidInput(result.error);

  return result.data;
}

export function utf8(value: string): Uint8Array<ArrayBuffer> {
  return new Uint8Array(new TextEncoder().encode(value));
}

/** Empty when it is not base64, which no signature matches. */
export function fromBase64(value: string): Uint8Array<ArrayBuffer> {
  try {
    return Uint8Array.from(atob(value), (character) => character.charCodeAt(0));
  } catch {
    return new Uint8Array();
  }
}
