// The client is bundled with this file, so it imports nothing.

export const second = 1000;
export const minute = 60 * second;
export const hour = 60 * minute;
export const day = 24 * hour;

export const maxExpiryDays = 365;

export function secondsUntil(time: number, now: number): number {
  return Math.max(1, Math.ceil((time - now) / second));
}

/** RFC 3339, in UTC. */
export function formatTime(time: number): string;
export function formatTime(time: number | null): string | null;
export function formatTime(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}
