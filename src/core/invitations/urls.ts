import type { Settings } from "../../config/settings.ts";

/** Built from settings alone: a Host header is the caller's to choose. */
export function invitationUrl(settings: Settings, token: string): string {
  return (
    settings.INVITATION_URL?.replaceAll("{token}", token) ??
    `${settings.PUBLIC_URL}/invitations/${token}`
  );
}
