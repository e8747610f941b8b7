import { describe, expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";

const app = startApp();
const rolesOf = async (team) =>
  Object.fromEntries((await team.members()).map(({ user_id, role }) => [user_id, role]));

describe("members", () => {
  test("a transfer swaps the roles, also when staff make it", async () => {
    const team = await app.createTeam();
    const heir = await team.addMember();
    const transfer = (caller, user_id) =>
      caller.post("/v1/organization/transfer-ownership", { user_id });

    expect((await transfer(team.owner, team.owner.id)).status).toBe(400);
    expect((await transfer(team.owner, (await app.signIn()).id)).status).toBe(404);

    await transfer(team.owner, heir.id);
    expect(await rolesOf(team)).toEqual({ [heir.id]: "owner", [team.owner.id]: "admin" });

    await transfer(await team.actAsStaff(), team.owner.id);
    expect(await rolesOf(team)).toEqual({ [heir.id]: "admin", [team.owner.id]: "owner" });
  });
});
