import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { Exchange } from "../http/env.ts";
import { here } from "./navigation.ts";

const notices = {
  saved: "Your changes are saved.",
  invited: "The invitation is on its way.",
  invitedMany: "The invitations are on their way.",
  resent: "The invitation was sent again, with a new link.",
  cancelled: "The invitation is cancelled, and its link no longer works.",
  roleChanged: "The role is changed.",
  removed: "The member is removed.",
  transferred: "Ownership is transferred.",
  linkRevoked: "The link is revoked.",
  keyRevoked: "The key is revoked.",
  endpointDeleted: "The endpoint is deleted.",
  replayed: "The event is queued for another delivery.",
  created: "The organization is ready. Invite your team next.",
  mailRetried: "Held mail will be tried again shortly.",
  lifted: "The address can get invitation mail again.",
  erased: "Everything stored about that address is erased.",
};

// It holds only a name from the table above, so nobody can put words in the site's mouth.
const cookie = "usher_notice";

/** Ends a successful form: on to a page, this one by default, which says what happened. */
export function done(c: Exchange, notice: keyof typeof notices, destination = here(c)): Response {
  setCookie(c, cookie, notice, { path: "/", httpOnly: true, sameSite: "Lax", maxAge: 30 });

  return c.redirect(destination, 303);
}

export function takeNotice(c: Exchange): string | undefined {
  const name = getCookie(c, cookie);
  if (name === undefined) return undefined;

  deleteCookie(c, cookie, { path: "/" });

  return Object.entries(notices).find(([known]) => known === name)?.[1];
}
