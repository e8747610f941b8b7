import { minute } from "../values/time.ts";

/** How long past its due time a row may wait before the sweep takes its queue message for lost. */
export const grace = minute;

/** How long a consumer has a row to itself. Longer than any attempt can take. */
export const claimDuration = 3 * minute;

/** The two times that every row on its way through a queue carries. */
export function dueAt(time: number): { dueAt: number; sweepAt: number } {
  return { dueAt: time, sweepAt: time + grace };
}

/** Between the delay and a quarter more, so that what failed together does not return together. */
export function withJitter(delay: number): number {
  return Math.round(delay * (1 + Math.random() / 4));
}
