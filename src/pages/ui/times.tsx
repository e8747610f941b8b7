import { day, formatTime, hour, minute } from "../../core/values/time.ts";
import type { Locale } from "../../locales/index.ts";
import { useLocale, useVisit } from "../render.tsx";
import { useWords } from "../words.ts";

// The server knows no reader's time zone, so it writes UTC and says so. The script rewrites it.

const units = [
  { unit: "year", length: 365 * day, from: 730 * day },
  { unit: "month", length: 30.4 * day, from: 60 * day },
  { unit: "day", length: day, from: day },
  { unit: "hour", length: hour, from: hour },
  { unit: "minute", length: minute, from: minute },
  { unit: "second", length: 1000, from: 0 },
] as const;

/** Relative to now, with the exact time in the tooltip. */
export function When({ time }: { time: number }) {
  const locale = useLocale();
  const distance = time - useVisit().c.var.context.now;
  const isJustPast = distance <= 0 && distance > -minute;

  return (
    <time class="muted" datetime={formatTime(time)} title={inUtc(time, locale)}>
      {isJustPast ? useWords().justNow : relative(distance, locale)}
    </time>
  );
}

/** The exact time, for a log. */
export function Moment({ time }: { time: number }) {
  return (
    <time class="muted" datetime={formatTime(time)}>
      {inUtc(time, useLocale())}
    </time>
  );
}

function relative(distance: number, locale: Locale): string {
  const { unit, length } = units.find(({ from }) => Math.abs(distance) >= from) ?? units[0];

  return new Intl.RelativeTimeFormat(locale).format(Math.round(distance / length), unit);
}

function inUtc(time: number, locale: Locale): string {
  const style = { dateStyle: "medium", timeStyle: "medium", timeZone: "UTC" } as const;

  return `${new Date(time).toLocaleString(locale, style)} UTC`;
}
