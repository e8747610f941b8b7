import type { Settings } from "../../config/settings.ts";
import { invalidField } from "./errors.ts";

// Room for a percent-encoded `redirect_url`, and for a `return_to` that holds one.
const maxUrlLength = 4000;

export function redirectOrigins({
  PUBLIC_URL,
  REDIRECT_ORIGINS,
  APP_URL,
}: Partial<Settings>): string[] {
  return [PUBLIC_URL, APP_URL && new URL(APP_URL).origin, REDIRECT_ORIGINS].flatMap(
    (origins) => origins ?? [],
  );
}

export function isAllowedRedirect(settings: Settings, url: string): boolean {
  // The length comes first, because a long host takes quadratic time to parse.
  if (url.length > maxUrlLength || !URL.canParse(url)) return false;

  const { origin, protocol } = new URL(url);

  return protocol.startsWith("http") && redirectOrigins(settings).includes(origin);
}

export function checkRedirect(settings: Settings, url: string | null | undefined): void {
  if (url && !isAllowedRedirect(settings, url)) {
    throw invalidField("redirect_url", "Its origin is not in the REDIRECT_ORIGINS setting.");
  }
}

/** A path on this site, or a URL at an allowed origin, in the form that a browser would read it. */
export function allowedReturn(settings: Settings, wanted: string): string | undefined {
  // Browsers read a backslash as a slash, and drop tabs and line breaks.
  if (wanted.length > maxUrlLength || /[\\\p{Cc}]/u.test(wanted) || wanted.startsWith("//"))
    return undefined;
  if (isAllowedRedirect(settings, wanted)) return new URL(wanted).href;
  if (!wanted.startsWith("/")) return undefined;

  const { pathname, search } = new URL(wanted, settings.PUBLIC_URL);

  // `/.//host` is only now seen for what it is.
  return pathname.startsWith("//") ? undefined : pathname + search;
}
