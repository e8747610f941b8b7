import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";

const app = startApp();

test("a creator can revoke their own key whatever their role has become, and nobody else's", async () => {
  const team = await app.createTeam();
  const heir = await team.addMember();
  const keys = [await team.createKey(), await team.createKey(), await team.createKey()];
  const revoke = async (caller, { id }) => (await caller.delete(`/v1/api-keys/${id}`)).status;

  await team.owner.post("/v1/organization/transfer-ownership", { user_id: heir.id });
  const heirs = await team.createKey({}, heir);

  expect([await revoke(team.owner, keys[0]), await revoke(team.owner, heirs)]).toEqual([204, 403]);

  await heir.patch(`/v1/organization/members/${team.owner.id}`, { role: "viewer" });

  expect(await revoke(keys[1], keys[2]), "a key, its creator's other key").toBe(403);
  expect(await revoke(keys[1], keys[1]), "a key, itself").toBe(204);
  expect((await team.owner.post(`/v1beta/api-keys/${keys[2].id}/revoke`, {})).status).toBe(200);

  for (const key of keys) expect((await key.get("/v1/me")).status).toBe(401);
});
