import { de } from "./de.ts";
import { en, type Messages } from "./en.ts";
import { es } from "./es.ts";
import { fr } from "./fr.ts";
import { pt } from "./pt.ts";

/** A new language is a file of type `Messages` and its name here, and the same in `dashboard/`. */
export const messages = { en, es, fr, de, pt } satisfies Record<string, Messages>;

export type Locale = keyof typeof messages;

export const locales = Object.keys(messages) as [Locale, ...Locale[]];

export const defaultLocale: Locale = "en";

/** In UTC, and saying so: the reader's time zone is not known. */
export function formatMoment(time: number, locale: Locale): string {
  const moment = new Date(time).toLocaleString(locale, {
    dateStyle: "long",
    timeStyle: "short",
    timeZone: "UTC",
  });

  return `${moment} UTC`;
}

/** With no inviter, it comes from the organization itself. */
export function introOf(locale: Locale, inviter: string | null, organization: string): string {
  const { mail } = messages[locale];

  return inviter === null ? `${mail.unsigned(organization)}.` : mail.intro(inviter, organization);
}
