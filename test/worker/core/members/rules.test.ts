import { describe, expect, test } from "vitest";
import { freshEmail, startApp, statusesOf } from "../../../support/app.ts";

const app = startApp();
const members = "/v1/organization/members";
const invitations = "/v1/organization/invitations";
const links = "/v1/organization/invite-links";

describe("members", () => {
  test("nobody grants, changes or removes a role above their own", async () => {
    const team = await app.createTeam();
    const [admin, member] = [await team.addMember("admin"), await team.addMember()];

    const replies = [
      await admin.patch(`${members}/${admin.id}`, { role: "owner" }),
      await admin.patch(`${members}/${team.owner.id}`, { role: "member" }),
      await admin.delete(`${members}/${team.owner.id}`),
      await admin.post("/v1/organization/transfer-ownership", { user_id: member.id }),
      await member.patch(`${members}/${member.id}`, { role: "admin" }),
      await member.delete(`${members}/${admin.id}`),
    ];

    expect(statusesOf(replies)).toEqual(Array(6).fill(403));
    expect((await admin.patch(`${members}/${member.id}`, { role: "admin" })).status).toBe(204);
    expect(await team.events("member.role_changed")).toMatchObject([
      { data: { role: "admin", previous_role: "member" } },
    ]);
  });

  test("anyone may leave but the last owner", async () => {
    const team = await app.createTeam();
    const viewer = await team.addMember("viewer");

    expect((await app.bearer(viewer.token).delete(`${members}/${viewer.id}`)).status).toBe(204);
    expect((await team.owner.get("/v1/organization/usage")).body.members).toBe(1);
    expect((await team.owner.delete(`${members}/${team.owner.id}`)).body.code).toBe("last_owner");
    expect(
      (await team.owner.patch(`${members}/${team.owner.id}`, { role: "admin" })).body.code,
    ).toBe("last_owner");
  });

  test.each([
    [
      "demote each other",
      (caller, other) => caller.patch(`${members}/${other.id}`, { role: "admin" }),
    ],
    ["remove each other", (caller, other) => caller.delete(`${members}/${other.id}`)],
    ["leave", (caller) => caller.delete(`${members}/${caller.id}`)],
  ])("when two owners %s at once, one owner remains", async (_, move) => {
    const team = await app.createTeam();
    const second = await team.addMember("owner");

    await Promise.all([move(team.owner, second), move(second, team.owner)]);

    expect((await (await team.actAsStaff()).get(`${members}?role=owner`)).body.items).toHaveLength(
      1,
    );
  });

  test("removing an admin revokes what they issued or raised, with an audit entry each", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const [untouched, raised] = [await team.invite(), await team.invite()];

    await admin.post(invitations, { email: "private@example.com", role: "admin" });
    await admin.patch(`${invitations}/${raised.id}`, { role: "admin" });
    await admin.post(links, { role: "viewer" });
    await team.owner.post(`${invitations}/${raised.id}/resend`);
    await team.owner.delete(`${members}/${admin.id}`);

    expect(await team.invitations()).toMatchObject([{ id: untouched.id }]);
    expect(await team.events("invitation.revoked")).toMatchObject(
      Array(2).fill({ data: { reason: "issuer_removed" } }),
    );
    expect((await team.owner.get(links)).body.items).toMatchObject([{ status: "revoked" }]);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(1);
  });

  test("a demotion revokes only what they could no longer issue", async () => {
    const team = await app.createTeam();
    const second = await team.addMember("owner");
    const demote = (role) => team.owner.patch(`${members}/${second.id}`, { role });

    for (const role of ["owner", "admin"])
      await second.post(invitations, { email: freshEmail(), role });

    await demote("admin");
    expect(await team.invitations()).toMatchObject([{ role: "admin" }]);

    await demote("member");
    expect(await team.invitations()).toEqual([]);
  });
});
