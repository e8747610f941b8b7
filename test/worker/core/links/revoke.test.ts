import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";

const app = startApp();
const links = "/v1/organization/invite-links";

test("a revoked link admits nobody, and revoking it again changes nothing", async () => {
  const team = await app.createTeam();
  const link = (await team.owner.post(links, { role: "member" })).body;

  expect((await team.owner.delete(`${links}/${link.id}`)).status).toBe(204);
  expect((await team.owner.delete(`${links}/${link.id}`)).status).toBe(204);

  const refusal = await (await app.signIn()).post("/v1/invite-links/join", { token: link.token });

  expect(refusal.body.code).toBe("link_revoked");
  expect(await team.events("invite_link.revoked")).toHaveLength(1);
});
