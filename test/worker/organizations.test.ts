import { describe, expect, test } from "vitest";
import { days, freshEmail, startApp, statusesOf, times, travel } from "../support/app.ts";

const app = startApp();
const members = "/v1/organization/members";
const invitations = "/v1/organization/invitations";
const links = "/v1/organization/invite-links";

const rolesOf = async (team) =>
  Object.fromEntries((await team.members()).map(({ user_id, role }) => [user_id, role]));

describe("organizations", () => {
  test("a slug comes from the name, is never shared, and can be chosen", async () => {
    const person = await app.signIn();
    const create = async (fields) => (await person.post("/v1/organizations", fields)).body;

    expect((await create({ name: "Café Zürich!" })).slug).toBe("cafe-zurich");
    expect((await create({ name: "Cafe Zurich" })).slug).toMatch(/^cafe-zurich-[a-z0-9]{6}$/);
    expect((await create({ name: "株式会社" })).slug).toMatch(/^team-[a-z0-9]{6}$/);
    expect((await create({ name: "Other", slug: "cafe-zurich" })).code).toBe("slug_taken");
    expect((await create({ name: "Other", owner_email: freshEmail() })).code).toBe("forbidden");
  });

  test("people list their own, and staff search them all", async () => {
    const [team, other] = [await app.createTeam("Needle 100%"), await app.createTeam("Haystack")];
    const search = "/v1/organizations?all=true&search=LE%20100%25";

    expect((await other.owner.get("/v1/organizations")).body.items).toMatchObject([
      { id: other.id, role: "owner" },
    ]);
    expect((await other.owner.get(search)).status).toBe(403);
    expect((await (await other.actAsStaff()).get(search)).body.items).toMatchObject([
      { id: team.id },
    ]);
  });

  test("only staff set the plan, and a live invitation holds a seat", async () => {
    const team = await app.createTeam();
    const usage = async () => (await team.owner.get("/v1/organization/usage")).body;
    const invite = async (email = freshEmail()) =>
      (await team.owner.post(invitations, { email, role: "member" })).body;

    for (const change of [
      { plan: "pro" },
      { max_members: 99 },
      { max_pending_invitations: null },
    ]) {
      expect((await team.owner.patch("/v1/organization", change)).status).toBe(403);
    }

    await team.setLimits({ plan: "free" });
    expect((await invite()).code).toBe("member_limit_reached");

    await team.setLimits({ plan: "pro", max_members: 2 });
    const held = await invite();
    expect(await usage()).toEqual({
      plan: "pro",
      members: 1,
      pending_invitations: 1,
      seats_used: 2,
      max_members: 2,
      max_pending_invitations: 10,
    });
    expect((await invite()).code).toBe("member_limit_reached");
    expect((await invite(held.email)).id).toBe(held.id);

    await team.setLimits({ max_members: null });
    expect((await usage()).max_members).toBe(25);
  });

  test("deleting one shuts every way in at once, and frees its slug", async () => {
    const team = await app.createTeam();
    const [key, person] = [await team.createKey(), await app.signIn()];
    const { token } = await team.invite(person.email);
    const link = (await team.owner.post(links, { role: "member" })).body;

    expect((await app.bearer(team.owner.token).delete("/v1/organization")).status).toBe(204);

    expect((await key.get("/v1/me")).status).toBe(401);
    expect((await team.owner.get("/v1/me")).body.organizations).toEqual([]);
    expect((await (await team.actAsStaff()).get("/v1/organization")).status).toBe(404);
    expect((await person.get("/v1/me/invitations")).body.items).toEqual([]);
    expect((await person.post("/v1/invitations/accept", { token })).status).toBe(404);
    expect((await person.post("/v1/invite-links/join", { token: link.token })).status).toBe(404);
    expect((await person.post("/v1/organizations", { name: "New", slug: team.slug })).status).toBe(
      201,
    );
  });
});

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

describe("invite links", () => {
  const join = (person, { token }) => person.post("/v1/invite-links/join", { token });
  const makeLink = async (team, fields) =>
    (await team.owner.post(links, { role: "member", ...fields })).body;
  const usesOf = async (team) => (await team.owner.get(links)).body.items[0].uses;

  test("let a verified address join, never as owner, and are listed without their token", async () => {
    const team = await app.createTeam();
    const link = await makeLink(team, { role: "viewer" });

    expect((await makeLink(team, { role: "owner" })).errors[0].pointer).toBe("/role");
    expect(link.url).toBe(`http://localhost:8787/join/${link.token}`);
    expect((await join(app.anonymous, link)).status).toBe(401);
    expect((await join(await app.signIn(), link)).body).toMatchObject({
      joined: true,
      role: "viewer",
      organization: { id: team.id },
    });
    expect((await team.events("member.added"))[0].data.invite_link_id).toBe(link.id);
    expect((await team.owner.get(links)).text).not.toContain(link.token);
  });

  test("refuse other domains, the link's or the organization's, and spend nothing", async () => {
    const team = await app.createTeam();
    const open = await makeLink(team);
    const link = await makeLink(team, { allowed_domains: ["acme.example"] });
    const outsider = await app.signIn("x@notacme.example");

    expect((await join(outsider, link)).body.code).toBe("domain_not_allowed");
    expect(await usesOf(team)).toBe(0);

    await team.owner.patch("/v1/organization", { allowed_domains: ["acme.example"] });
    expect((await join(outsider, open)).body.code).toBe("domain_not_allowed");
    expect((await join(await app.signIn("x@acme.example"), link)).status).toBe(200);
  });

  test("leave a member their role, and an invitee their invitation, at no use", async () => {
    const team = await app.createTeam();
    const [admin, invitee] = [await team.addMember("admin"), await app.signIn()];
    const link = await makeLink(team, { role: "viewer" });
    const { id } = await team.invite(invitee.email, { role: "admin" });

    expect((await join(admin, link)).body).toMatchObject({ joined: false, role: "admin" });
    expect((await join(invitee, link)).body).toMatchObject({ joined: true, role: "admin" });
    expect((await team.invitation(id)).status).toBe("accepted");
    expect(await usesOf(team)).toBe(0);
  });

  test("keep the use cap and the seats exact under a race", async () => {
    const people = await times(12, () => app.signIn());
    const [capped, small] = [await app.createTeam(), await app.createTeam()];

    await small.invite();
    await small.setLimits({ max_members: 5 });

    for (const [team, fields, code] of [
      [capped, { max_uses: 3 }, "link_used_up"],
      [small, {}, "member_limit_reached"],
    ]) {
      const link = await makeLink(team, fields);
      const replies = await Promise.all(people.map((person) => join(person, link)));

      expect(replies.filter(({ body }) => body.code === code)).toHaveLength(9);
      expect([await usesOf(team), (await team.members()).length]).toEqual([3, 4]);
    }
  });

  test("do not let someone who was removed come back, unless they were made since", async () => {
    const team = await app.createTeam();
    const [person, earlier] = [await app.signIn(), await makeLink(team)];

    await join(person, earlier);
    await team.owner.delete(`${members}/${person.id}`);
    expect((await join(person, earlier)).body.code).toBe("removed_member");

    travel(1000);
    expect((await join(person, await makeLink(team))).body.joined).toBe(true);
  });

  test("do not give someone who was demoted their role back for leaving and joining again", async () => {
    const team = await app.createTeam();
    const [person, link] = [await app.signIn(), await makeLink(team, { role: "admin" })];

    await join(person, link);
    await team.owner.patch(`${members}/${person.id}`, { role: "viewer" });
    await person.delete(`${members}/${person.id}`);

    expect((await join(person, link)).body.code).toBe("removed_member");
  });

  test("say when they are revoked or expired", async () => {
    const team = await app.createTeam();
    const [revoked, expired, person] = [
      await makeLink(team),
      await makeLink(team),
      await app.signIn(),
    ];

    await team.owner.delete(`${links}/${revoked.id}`);
    travel(days(7));

    expect([
      (await join(person, revoked)).body.code,
      (await join(person, expired)).body.code,
    ]).toEqual(["link_revoked", "link_expired"]);
  });
});
