import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";
import { browserOf } from "../../../support/pages.ts";
import { connectDirectory, scimTokens } from "../../../support/scim.ts";

const app = startApp();

test("an owner makes a token, sees it once and then its errors, and revokes it", async () => {
  const { team, base, owner } = await dashboard();
  const path = `${base}/directory`;

  const made = await owner.submit(path, "create", { name: "<b>Okta", role: "viewer" });
  const [secret] = /scim_\w{43}/.exec(made.text);
  const post = () => app.bearer(secret).post("/scim/v2/Users", {});

  expect(made.text).toContain("http://localhost:8787/scim/v2");
  expect(made.text).toContain("none yet");
  expect((await post()).status).toBe(400);

  const { text } = await owner.open(path);

  expect(text).toMatch(/Recent errors.*POST \/Users.*userName must be given/s);
  for (const absent of [secret, "none yet", "<b>Okta"]) expect(text).not.toContain(absent);

  await owner.submit(path, "revoke", { id: (await team.owner.get(scimTokens)).body.items[0].id });

  expect((await post()).status).toBe(401);
  expect((await browserOf(app, await team.addMember("admin")).open(path)).status).toBe(403);
});

test("the members whom a directory manages are marked, and no others", async () => {
  const { team, addUser } = await connectDirectory(app);

  await addUser();

  const { text } = await browserOf(app, team.owner).open(`/dashboard/${team.slug}`);

  expect(text.match(/Managed by your directory/g)).toHaveLength(1);
});

test("it is found in Settings, and in the navigation only while there is a token", async () => {
  const { team, base, owner } = await dashboard();
  const leadsToIt = async (path) => (await owner.open(path)).text.includes(`${base}/directory"`);

  expect([await leadsToIt(base), await leadsToIt(`${base}/settings`)]).toEqual([false, true]);

  await team.owner.post(scimTokens, { name: "Okta" });

  expect(await leadsToIt(base)).toBe(true);
});
