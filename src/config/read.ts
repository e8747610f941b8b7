import { z } from "zod";

/** Names the settings at fault and never quotes their values. */
export class SettingsError extends Error {}

export function readSettings<Schema extends z.ZodObject>(
  schema: Schema,
  env: Record<string, unknown>,
): z.output<Schema> {
  const given = Object.keys(schema.shape).filter(
    (name) => env[name] !== undefined && env[name] !== "",
  );
  const result = schema.safeParse(Object.fromEntries(given.map((name) => [name, env[name]])), {
    error: (issue) => (issue.input === undefined ? "it is required" : undefined),
  });

  if (result.success) return result.data;

  const faults = result.error.issues.map((issue) => `${issue.path.join(".")}: ${issue.message}`);
  throw new SettingsError(`Bad configuration. ${faults.join("; ")}.`);
}

export const httpUrl = z.url({ protocol: /^https?$/ });

export function isLoopback(url: string): boolean {
  return ["localhost", "127.0.0.1", "[::1]"].includes(new URL(url).hostname);
}

/** For addresses that secrets are sent to or keys are fetched from. */
export const secureUrl = httpUrl.refine(
  (url) => !URL.canParse(url) || url.startsWith("https:") || isLoopback(url),
  "it must use https",
);

export function commaList<Item extends z.ZodType<unknown, string>>(item: Item) {
  return z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(item));
}

export function wholeNumber(fallback: number, least = 1) {
  return z.coerce.number().int().min(least).default(fallback);
}
