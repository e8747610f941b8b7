import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";
import { domains, freshDomain } from "../../../support/domains.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { browserOf } from "../../../support/pages.ts";

const terms = { joining: "request", role: "member" };

test("a domain keeps its record in view through a DNS outage, and is changed and removed", async () => {
  const { team, base } = await dashboard();
  const resolver = loopbackEndpoint();
  const owner = browserOf(startApp({ DNS_RESOLVER_URL: resolver.url }), team.owner);
  const domain = freshDomain();

  const { location } = await owner.submit(`${base}/domains`, "create", { domain, ...terms });

  await resolver.replyWith({ status: 500 });
  const outage = await owner.submit(location, "verify");

  expect([outage.status, outage.alert]).toEqual([503, "DNS did not answer. Try again."]);
  expect(outage.text).toContain(`_usher.${domain}`);

  await owner.submit(location, "save", { joining: "open", role: "viewer" });
  const [saved] = (await team.owner.get(domains)).body.items;

  expect(saved).toMatchObject({ joining: "open", role: "viewer", verified: false });

  await owner.submit(`${base}/domains`, "delete", { id: saved.id });

  expect((await owner.open(location)).status).toBe(404);
  expect((await owner.open(`${base}/audit`)).text).toContain(
    `${domain} · Without approval · Viewer`,
  );
});

test("a public mail domain is refused", async () => {
  const { base, owner } = await dashboard();
  const page = await owner.submit(`${base}/domains`, "create", { domain: "gmail.com", ...terms });

  expect(page.alert).toContain("cannot be claimed");
});
