import { inject } from "vitest";

/** A fresh path on the loopback server. */
export function loopbackEndpoint() {
  const url = `${inject("loopbackUrl")}/${crypto.randomUUID()}`;

  return {
    url,
    replyWith: async (reply) =>
      (await fetch(url, { method: "PUT", body: JSON.stringify(reply) })).text(),
    received: async () => (await fetch(`${url}?received`)).json(),
  };
}

/** What `startApp` asks in place of a real DNS resolver. */
export const sharedResolver = loopbackEndpoint();
