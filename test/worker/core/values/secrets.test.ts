import { expect, test } from "vitest";
import { startApp, statusesOf } from "../../../support/app.ts";
import { browserOf } from "../../../support/pages.ts";

const app = startApp();

test.each([".", ")", ").", "%3E", "%E2%80%9D,"])("a link followed by %s opens", async (ending) => {
  const team = await app.createTeam();
  const person = await app.signIn();
  const { token } = await team.invite(person.email);
  const link = (await team.owner.post("/v1/organization/invite-links", { role: "member" })).body;
  const browser = browserOf(app, person);

  const replies = [
    await browser.open(`/invitations/${token}${ending}`),
    await browser.open(`/join/${link.token}${ending}`),
    await app.anonymous.get(`/api/invitations/${token}${ending}`),
    await app.anonymous.post("/v1/invitations/lookup", {
      token: token + decodeURIComponent(ending),
    }),
    await browser.submit(`/invitations/${token}${ending}`, "accept"),
    await browser.open(`/invitations/${token}x${ending}`),
  ];

  expect(statusesOf(replies)).toEqual([200, 200, 200, 200, 303, 404]);
  expect(await team.members()).toHaveLength(2);
});
