import { setTimeout as sleep } from "node:timers/promises";
import { CliError } from "../failure.ts";

export type Call = <Reply>(method: string, path: string, body?: object) => Promise<Reply>;

export function caller(url: string, headers: Record<string, string> = {}): Call {
  return async (method, path, body) => {
    const reply = await fetch(url + path, {
      method,
      headers: { Accept: "application/json", "Content-Type": "application/json", ...headers },
      body: JSON.stringify(body),
    });

    const text = await reply.text();
    if (!reply.ok) throw new CliError(`The demo could not be made. ${text}`);

    return text ? JSON.parse(text) : undefined;
  };
}

/** Signs in by a code from the local mailbox, and gives the header that the session goes in. */
export async function signIn(url: string, email: string): Promise<{ Authorization: string }> {
  const call = caller(url);

  async function newestCode(): Promise<string | undefined> {
    const { items } = await call<{ items: { text: string }[] }>("GET", `/dev/mail?to=${email}`);

    return items.map(({ text }) => /^\d{8}$/m.exec(text)?.[0]).find(Boolean);
  }

  const earlier = await newestCode();

  await call("POST", "/v1/auth/codes", { email });

  const code = await onceMailed(async () => {
    const newest = await newestCode();

    return newest !== earlier && newest;
  });

  const { token } = await call<{ token: string }>("POST", "/v1/auth/sessions", { email, code });

  return { Authorization: `Bearer ${token}` };
}

export async function onceMailed<Found>(
  find: () => Promise<Found | false | undefined>,
): Promise<Found> {
  for (let tries = 0; tries < 600; tries++) {
    const found = await find();
    if (found) return found;

    await sleep(100);
  }

  throw new CliError("The demo could not be made. Its mail never reached the mailbox.");
}
