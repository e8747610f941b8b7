import { lastKnownSize } from "../../db/batch.ts";
import type { Context } from "../batch/context.ts";

const megabyte = 1e6;
const gigabyte = 1e9;

const warnFrom = 7 * gigabyte;

export const sizeAdvice =
  'Shorten EVENT_RETENTION_DAYS, or plan a second deployment. See "When the database fills" in docs/operations.md.';

// Each of these goes by D1's last reply, and so costs no trip of its own.

export function sizeWarning(context: Context): string | null {
  const bytes = alarmingSize(context);

  return bytes ? `The database holds ${formatSize(bytes)}, and takes no writes at 10 GB.` : null;
}

export function logIfLarge(context: Context): void {
  const bytes = alarmingSize(context);

  if (bytes) context.log("warn", "database_large", { bytes });
}

export function formatSize(bytes: number): string {
  return bytes < gigabyte
    ? `${(bytes / megabyte).toFixed(1)} MB`
    : `${(bytes / gigabyte).toFixed(1)} GB`;
}

function alarmingSize({ db }: Context): number | null {
  const bytes = lastKnownSize(db) ?? 0;

  return bytes >= warnFrom ? bytes : null;
}
