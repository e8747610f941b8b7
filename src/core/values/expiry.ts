import { invalidField } from "./errors.ts";
import { day, maxExpiryDays } from "./time.ts";
export function checkExpiry(expiresAt: number | undefined, now: number): void {
  if (expiresAt === undefined) return;

  if (expiresAt <= now) throw invalidField("expires_at", "It must be in the future.");

  if (expiresAt > now + maxExpiryDays * day) {
    throw invalidField("expires_at", `It must be within ${maxExpiryDays} days.`);
  }
}
