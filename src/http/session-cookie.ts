import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import type { Session } from "../core/sign-in/sessions.ts";
import { UsherError } from "../core/values/errors.ts";
import type { Exchange } from "./env.ts";

const name = "usher_session";

// Browsers let no other host, not even a sibling, set a cookie with the `__Host-` prefix.
export function cookieOptions(c: Exchange) {
  const prefix = c.var.context.settings.PUBLIC_URL.startsWith("https:") ? "host" : undefined;

  return { prefix, path: "/", httpOnly: true, sameSite: "Lax" } as const;
}

export function readSessionCookie(c: Exchange): string | undefined {
  return getCookie(c, name, cookieOptions(c).prefix) || undefined;
}

export function setSessionCookie(c: Exchange, { token, expiresAt }: Session): void {
  setCookie(c, name, token, { ...cookieOptions(c), expires: new Date(expiresAt) });
}

export function clearSessionCookie(c: Exchange): void {
  deleteCookie(c, name, cookieOptions(c));
}

/** A browser adds cookies to requests from any site, and tells us which site it was. */
export function refuseCrossSite(c: Exchange): void {
  if (!comesFromOwnOrigin(c))
    throw new UsherError(
      "forbidden",
      "A write with the session cookie must come from this site's own Origin.",
    );
}

/** False for a client that is no browser, which names no origin. */
export function comesFromAnotherOrigin(c: Exchange): boolean {
  const site = c.req.header("Sec-Fetch-Site") ?? "none";

  return !comesFromOwnOrigin(c) && (c.req.header("Origin") !== undefined || site !== "none");
}

function comesFromOwnOrigin(c: Exchange): boolean {
  const ours = [c.var.context.settings.PUBLIC_URL, new URL(c.req.url).origin];

  return (
    c.req.header("Sec-Fetch-Site") === "same-origin" || ours.includes(c.req.header("Origin") ?? "")
  );
}
