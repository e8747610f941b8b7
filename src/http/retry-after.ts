import { day, second } from "../core/values/time.ts";

/** The wait that a `Retry-After` header asks for, in seconds or as a date, up to a day. */
export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers.get("Retry-After")?.trim();
  if (!value) return undefined;

  const wait = /^[\d.]+$/.test(value) ? Number(value) * second : Date.parse(value) - Date.now();

  return Number.isNaN(wait) ? undefined : Math.min(Math.max(Math.ceil(wait), 0), day);
}
