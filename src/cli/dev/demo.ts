import { setTimeout as sleep } from "node:timers/promises";
import { CliError } from "../failure.ts";

export const demoOwner = "demo@example.com";

export interface Demo {
  organizationId: string;
  key: string;
}

/** Uses the public API alone. It makes the organization too, unless there is one. */
export async function createDemoKey(url: string, knownOrganization?: string): Promise<Demo> {
  async function call<Reply>(path: string, body?: object, headers = {}): Promise<Reply> {
    const reply = await fetch(url + path, {
      method: body ? "POST" : "GET",
      headers: { "Content-Type": "application/json", ...headers },
      body: JSON.stringify(body),
    });
    if (!reply.ok) throw new CliError(`The demo could not be made. ${await reply.text()}`);

    return reply.json() as Promise<Reply>;
  }

  const earlier = await newestCode(url);
  await call("/v1/auth/codes", { email: demoOwner });

  const code = await codeAfter(url, earlier);
  const { token } = await call<{ token: string }>("/v1/auth/sessions", { email: demoOwner, code });
  const owner = { Authorization: `Bearer ${token}` };

  // Restored data can have a demo that STATE_DIR has no record of.
  const { items } = await call<{ items: { id: string }[] }>(
    "/v1/organizations?search=Demo",
    undefined,
    owner,
  );

  const organizationId =
    knownOrganization ??
    items[0]?.id ??
    (await call<{ id: string }>("/v1/organizations", { name: "Demo" }, owner)).id;

  const { key } = await call<{ key: string }>(
    "/v1/api-keys",
    { name: "Demo key" },
    { ...owner, "X-Organization-Id": organizationId },
  );

  return { organizationId, key };
}

async function codeAfter(url: string, earlier: string | undefined): Promise<string> {
  for (let tries = 0; tries < 1200; tries++) {
    const code = await newestCode(url);
    if (code && code !== earlier) return code;

    await sleep(50);
  }

  throw new CliError("The demo could not be made. Its sign-in code never reached the mailbox.");
}

async function newestCode(url: string): Promise<string | undefined> {
  const reply = await fetch(`${url}/dev/mail?to=${demoOwner}`, {
    headers: { Accept: "application/json" },
  });
  const { items } = (await reply.json()) as { items: { text: string }[] };

  return items.map(({ text }) => /^\d{8}$/m.exec(text)?.[0]).find(Boolean);
}
