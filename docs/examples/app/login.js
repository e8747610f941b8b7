// Stands in for the login that your app has. A real one proves the address before Usher hears of it.
import { getCookie, setCookie } from "hono/cookie";

const sessions = new Map();

export function signUp(c, profile) {
  const user = { id: crypto.randomUUID(), ...profile };
  const session = crypto.randomUUID();

  sessions.set(session, user);
  setCookie(c, "session", session, { httpOnly: true, sameSite: "Lax" });

  return user;
}

export async function requireLogin(c, next) {
  const user = sessions.get(getCookie(c, "session"));
  if (!user) return c.json({ error: "sign_in" }, 401);

  c.set("user", user);
  await next();
}
