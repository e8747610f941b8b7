import { z } from "zod";
import type { Period } from "../../core/audit/period.ts";
import { day, hour, minute } from "../../core/values/time.ts";

const dateField = z.iso.date("It must be a date, such as 2027-01-15.").transform(Date.parse);

/** The script fills in `zone`. Without it days are those of UTC, as the times on the page then are. */
export const dayFields = {
  from: dateField.optional(),
  to: dateField.optional(),
  zone: z.string().max(100).refine(isTimeZone, "It must be a time zone.").default("UTC"),
};

/** From the start of the first day to the end of the last, where the reader is. */
export function periodOf({ from, to, zone }: z.output<z.ZodObject<typeof dayFields>>): Period {
  return {
    createdAfter: from === undefined ? undefined : startOf(from, zone),
    createdBefore: to === undefined ? undefined : startOf(to + day, zone) - 1,
  };
}

function startOf(midnightInUtc: number, zone: string): number {
  // The clocks may change between the two midnights, so the offset is looked up twice.
  const estimate = midnightInUtc - offsetAt(midnightInUtc, zone);

  return midnightInUtc - offsetAt(estimate, zone);
}

function offsetAt(time: number, timeZone: string): number {
  const text = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }).format(time);
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(text) ?? [];
  const offset = Number(hours) * hour + Number(minutes) * minute;

  return sign === "-" ? -offset : offset;
}

function isTimeZone(name: string): boolean {
  try {
    offsetAt(0, name);
    return true;
  } catch {
    return false;
  }
}
