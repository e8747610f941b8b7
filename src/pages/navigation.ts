import { accepts } from "hono/accepts";
import { isAllowedRedirect } from "../core/invitations/urls.ts";
import { localeField } from "../core/values/fields.ts";
import type { Exchange } from "../http/env.ts";
import { defaultLocale, type Locale } from "../locales/index.ts";

export const home = "/dashboard";

export function dashboardOf({ slug }: { slug: string }): string {
  return `${home}/${slug}`;
}

export function actingAsPath({ id }: { id: string }): string {
  return `/staff/as/${id}`;
}

/** This page's address, with some of its query changed. An undefined value is taken out. */
export function here(c: Exchange, changes: Record<string, string | undefined> = {}): string {
  const url = new URL(c.req.url);

  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, value);
  }

  return url.pathname + url.search;
}

export function signInPath(returnTo: string, locale?: Locale, step = ""): string {
  const query = new URLSearchParams({ return_to: returnTo, ...(locale && { lang: locale }) });

  return `/sign-in${step}?${query}`;
}

/** Where `return_to` leads if that is this site or an allowed origin, and otherwise home. */
export function returnAddress(c: Exchange, wanted = c.req.query("return_to") ?? ""): string {
  const { settings } = c.var.context;

  // Browsers read a backslash as a slash, and drop tabs and line breaks.
  if (/[\\\p{Cc}]/u.test(wanted) || wanted.startsWith("//")) return home;
  if (isAllowedRedirect(settings, wanted)) return new URL(wanted).href;
  if (!wanted.startsWith("/")) return home;

  const { pathname, search } = new URL(wanted, settings.PUBLIC_URL);

  // `/.//host` is only now seen for what it is.
  return pathname.startsWith("//") ? home : pathname + search;
}

/** For pages that belong to no invitation: the `lang` parameter, then the browser's preference. */
export function requestedLocale(c: Exchange): Locale {
  const preferred = accepts(c, {
    header: "Accept-Language",
    supports: localeField.options,
    default: defaultLocale,

    match: (ranges, { supports }) =>
      ranges
        .filter(({ q }) => q > 0)
        .toSorted((first, second) => second.q - first.q)
        .map(({ type }) => type.toLowerCase().replace(/-.*/, ""))
        .find((language) => supports.includes(language)) ?? defaultLocale,
  });

  return localeField.safeParse(c.req.query("lang")).data ?? localeField.parse(preferred);
}
