import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { days, freshEmail, startApp, times, travel } from "../../../support/app.ts";

const app = startApp();

const failure = ({ status, body }) => [status, body.error_code];
const badRequest = [400, "BAD_REQUEST"];
const answer = (caller, verb, { token }) => caller.post(`/api/invitations/${verb}`, { token });

// The SDK declares JSON even when it sends no body.
const postNothing = (caller, path) =>
  caller.post(path, undefined, { "Content-Type": "application/json" });

async function createTeam(name) {
  const team = await app.createTeam(name);
  const base = `/api/organizations/${team.slug}`;

  return {
    ...team,
    base,
    create: (email = freshEmail(), role = "member", caller = team.owner) =>
      caller.post(`${base}/invitations`, { invitee_email: email, role }),
    list: async (query = "") => (await team.owner.get(`${base}/invitations?${query}`)).body,
    cancel: ({ id }) => postNothing(team.owner, `${base}/invitations/${id}`),
  };
}

test("an invitee finds invitations in their own list, accepts one and declines another", async () => {
  const [acme, spam] = [await createTeam("Acme"), await createTeam("Spam")];
  const invitee = await app.signIn();
  const { status, body: created } = await acme.create(invitee.email, "admin");

  await spam.create(invitee.email);

  expect(status).toBe(200);
  expect(created).toMatchObject({
    org_id: acme.id,
    organization_id: acme.id,
    inviter_user_id: acme.owner.id,
    inviter_id: acme.owner.id,
    invitee_email: invitee.email,
    role: "admin",
    status: "pending",
  });

  const [unwanted, wanted] = (await invitee.get("/api/invitations")).body;

  expect(wanted).toEqual({
    ...created,
    organization_name: "Acme",
    organization_slug: acme.slug,
    inviter_email: acme.owner.email,
  });

  expect((await answer(invitee, "accept", wanted)).text).toBe("null");
  expect((await answer(invitee, "decline", unwanted)).text).toBe("null");

  expect((await invitee.get("/api/invitations")).body).toEqual([]);
  expect((await acme.members())[0]).toMatchObject({ user_id: invitee.id, role: "admin" });
  expect((await acme.list())[0].status).toBe("accepted");
  expect((await spam.list())[0].status).toBe("declined");
});

test("the token in the mail is the one in the reply, and the admin's list has none", async () => {
  const team = await createTeam();
  const { token, ...listed } = (await team.create()).body;

  expect((await app.mailFor(listed.invitee_email))[0].text).toContain(token);
  expect(await team.list()).toEqual([listed]);
});

test("an admin finds a pending invitation by address and cancels it, once", async () => {
  const team = await createTeam();
  const invitee = await app.signIn();
  const { body: created } = await team.create(invitee.email);
  const found = (await team.list()).find(({ invitee_email }) => invitee_email === invitee.email);

  expect((await team.cancel(found)).text).toBe("null");
  expect((await team.list())[0].status).toBe("cancelled");
  expect(failure(await answer(invitee, "accept", created))).toEqual(badRequest);
  expect(failure(await team.cancel(found))).toEqual(badRequest);
  expect(failure(await team.cancel({ id: "invitation-id-123" }))).toEqual([404, "NOT_FOUND"]);
});

test("creating takes either name for the address, and only an owner invites an owner", async () => {
  const team = await createTeam();
  const admin = await team.addMember("admin");
  const create = (body) => team.owner.post(`${team.base}/invitations`, { role: "owner", ...body });
  const email = freshEmail();

  expect((await create({ email })).body).toMatchObject({ invitee_email: email, role: "owner" });
  expect((await create({})).body.error).toBe("invitee_email: It is required.");
  expect(failure(await create({ email: freshEmail(), invitee_email: freshEmail() }))).toEqual(
    badRequest,
  );
  expect(failure(await team.create(freshEmail(), "owner", admin))).toEqual([403, "FORBIDDEN"]);
});

test("a bad address, a member, a duplicate and a full plan are each a 400", async () => {
  const team = await createTeam();
  const { invitee_email: invited } = (await team.create()).body;

  for (const email of ["nobody", team.owner.email, invited]) {
    expect(failure(await team.create(email)), email).toEqual(badRequest);
  }

  await team.setLimits({ max_members: 2 });

  expect(failure(await team.create())).toEqual([400, "TEAM_LIMIT_EXCEEDED"]);
  expect(failure(await team.owner.get("/api/organizations/no-such-team/invitations"))).toEqual([
    404,
    "NOT_FOUND",
  ]);
});

test.each(["accept", "decline"])(
  "to %s takes a known, unused and unexpired token",
  async (verb) => {
    const team = await createTeam();
    const [prompt, late] = await times(2, () => app.signIn());
    const { body: used } = await team.create(prompt.email);
    const { body: lapsing } = await team.create(late.email);

    await answer(prompt, verb, used);

    expect(failure(await answer(prompt, verb, used))).toEqual(badRequest);
    expect(failure(await answer(prompt, verb, { token: "unknown" }))).toEqual([404, "NOT_FOUND"]);
    expect(failure(await answer(app.anonymous, verb, lapsing))).toEqual([401, "UNAUTHORIZED"]);

    travel(days(7));

    expect(failure(await answer(late, verb, lapsing))).toEqual([400, "INVITATION_EXPIRED"]);
    expect((await team.list())[0].status).toBe("expired");
  },
);

test("accepting as a member is a 409", async () => {
  const team = await createTeam();
  const member = await team.addMember();
  const { body: invitation } = await team.create();

  // As when the member's login moves them to the invited address.
  await env.DB.prepare("update users set email = ?1, email_key = ?1 where id = ?2")
    .bind(invitation.invitee_email, member.id)
    .run();

  expect(failure(await answer(member, "accept", invitation))).toEqual([409, "CONFLICT"]);
});

test("a list is whole unless a page or a limit is asked for", async () => {
  const team = await createTeam();
  const invitations = Array.from({ length: 120 }, () => ({
    email: freshEmail(),
    send_email: false,
  }));

  await team.owner.post("/v1/organization/invitations/bulk", { invitations });

  const all = await team.list();

  expect(all).toHaveLength(120);
  expect(await team.list("page=2")).toEqual(all.slice(50, 100));
  expect(await team.list("limit=3")).toEqual(all.slice(0, 3));
  expect(await team.list("page=2&limit=100")).toEqual(all.slice(100));
  expect(await team.list("page=4")).toEqual([]);
  expect((await team.list("page=101&limit=100")).error_code).toBe("BAD_REQUEST");
});

test("members are listed with their limit, changed, made the owner and removed", async () => {
  const team = await createTeam();
  const person = await team.addMember("viewer");
  const path = `${team.base}/members`;
  const list = async (query = "") => (await person.get(`${path}?${query}`)).body;

  expect(await list()).toMatchObject({
    members: [{ user_id: person.id, email: person.email, role: "member" }, { role: "owner" }],
    total: 2,
    limit: { current: 2, max: 2 ** 31 - 1, source: "enterprise" },
  });

  await team.setLimits({ max_members: 5 });

  expect((await list()).limit).toEqual({ current: 2, max: 5, source: "custom" });
  expect((await team.owner.patch(`${path}/${person.id}`, { role: "admin" })).body.role).toBe(
    "admin",
  );
  expect(failure(await postNothing(team.owner, `${path}/${team.owner.id}`))).toEqual(badRequest);

  await team.owner.post(`${path}/transfer-ownership`, { new_owner_user_id: person.id });

  expect((await list("role=owner")).members).toMatchObject([{ user_id: person.id }]);
  expect((await postNothing(person, `${path}/${team.owner.id}`)).text).toBe("null");
  expect((await list()).total).toBe(1);
});
