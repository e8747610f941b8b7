import type { Settings } from "../../config/settings.ts";
import { invalidField } from "../values/errors.ts";

// Room for a percent-encoded `redirect_url`, and for a `return_to` that holds one.
const maxUrlLength = 4000;

/** Built from settings alone: a Host header is the caller's to choose. */
export function invitationUrl(settings: Settings, token: string): string {
  return (
    settings.INVITATION_URL?.replaceAll("{token}", token) ??
    `${settings.PUBLIC_URL}/invitations/${token}`
  );
}

export function isAllowedRedirect(settings: Settings, url: string): boolean {
  // The length comes first, because a long host takes quadratic time to parse.
  if (url.length > maxUrlLength || !URL.canParse(url)) return false;

  const { origin, protocol } = new URL(url);

  return (
    protocol.startsWith("http") &&
    [settings.PUBLIC_URL, ...settings.REDIRECT_ORIGINS].includes(origin)
  );
}

export function checkRedirect(settings: Settings, url: string | null | undefined): void {
  if (url && !isAllowedRedirect(settings, url)) {
    throw invalidField("redirect_url", "Its origin is not in the REDIRECT_ORIGINS setting.");
  }
}
