import { expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";
import { vouchedDomain } from "../../../support/domains.ts";
import { browserOf } from "../../../support/pages.ts";

const app = startApp();

async function colleagueAt(team, joining) {
  const { domain } = await vouchedDomain(team, { joining });

  return browserOf(app, await app.signIn(freshEmail("cleo", domain)));
}

test("someone with no organization is led to an open one, and joins only when they say so", async () => {
  const { team } = await dashboard();
  const colleague = await colleagueAt(team, "open");

  expect((await colleague.open("/dashboard")).location).toBe("/invitations");

  const page = await colleague.open("/invitations");

  expect(page.text).toContain('href="/new-organization"');
  expect(await team.members()).toHaveLength(1);

  const joined = await colleague.submit("/invitations", "join", { id: page.valueOf("id") });

  expect(joined.heading).toBe("You have joined Acme");
  expect(await team.members()).toHaveLength(2);
});

test("a request brings Requests into the navigation, and its denial is shown", async () => {
  const { team, base, owner } = await dashboard();
  const colleague = await colleagueAt(team, "request");

  await colleague.submit("/invitations", "join", { id: team.id });
  expect((await owner.open(base)).text).toContain(`${base}/requests`);

  const id = (await owner.open(`${base}/requests`)).valueOf("id");
  await owner.submit(`${base}/requests`, "deny", { id });

  const page = await colleague.open("/invitations");

  expect(page.text).toContain("Not approved");
  expect(page.intents).not.toContain("join");
});
