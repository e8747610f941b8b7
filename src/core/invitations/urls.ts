import type { Settings } from "../../config/settings.ts";
import { invalidField } from "../errors.ts";

/** Built from settings alone: a Host header is the caller's to choose. */
export function invitationUrl(settings: Settings, token: string): string {
  return (
    settings.INVITATION_URL?.replaceAll("{token}", token) ??
    `${settings.PUBLIC_URL}/invitations/${token}`
  );
}

export function isAllowedRedirect(settings: Settings, url: string): boolean {
  if (!URL.canParse(url)) return false;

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
