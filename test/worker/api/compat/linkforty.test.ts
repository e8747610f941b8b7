import { expect, test } from "vitest";
import {
  days,
  freshEmail,
  origin,
  sortedStatusesOf,
  startApp,
  statusesOf,
  times,
  travel,
} from "../../../support/app.ts";

const app = startApp();

const failure = ({ status, body }) => [status, body.message];
const lookUp = ({ token }) => app.anonymous.get(`/api/invitations/${token}`);
const answer = (caller, verb, { token }) => caller.post(`/api/invitations/${token}/${verb}`);

async function createTeam() {
  const team = await app.createTeam();
  const key = await team.createKey();
  const path = `/api/organizations/${team.id}/invitations`;

  return {
    ...team,
    key,
    create: (email = freshEmail(), role = "member") => key.post(path, { email, role }),
    list: async () => (await key.get(path)).body,
    remove: ({ id }) => key.delete(`${path}/${id}`),
    usage: async () => (await key.get(`/api/organizations/${team.id}/usage`)).body,
  };
}

test("a new colleague is invited, mailed, looks the invitation up and accepts it once", async () => {
  const team = await createTeam();
  const email = freshEmail();

  await team.owner.patch("/v1/me", { name: "Olga Owner" });

  const { status, body: invitation } = await team.create(email, "admin");
  const organization = { id: team.id, name: "Acme", slug: team.slug };

  expect(status).toBe(200);
  expect(invitation).toMatchObject({
    email,
    role: "admin",
    token: expect.stringMatching(/^[\w-]{32}$/),
    invitation_url: `${origin}/invitations/${invitation.token}`,
  });

  const [mail] = await app.mailFor(email);

  for (const fact of ["Olga Owner", "Acme", "Admin", invitation.invitation_url]) {
    expect(mail.text).toContain(fact);
  }

  expect((await lookUp(invitation)).body).toMatchObject({
    id: invitation.id,
    status: "pending",
    organization,
    invited_by: { name: "Olga Owner", email: team.owner.email },
  });
  expect((await team.list())[0]).not.toHaveProperty("accepted_at");

  const invitee = await app.signIn(email);

  expect((await answer(invitee, "accept", invitation)).body).toEqual({
    message: "Invitation accepted successfully",
    organization,
  });
  expect((await answer(invitee, "accept", invitation)).status).toBe(400);
  expect((await team.list())[0]).toMatchObject({
    status: "accepted",
    accepted_at: expect.any(String),
    invited_by_name: "Olga Owner",
    invited_by_email: team.owner.email,
  });
});

test("several people are invited with any role but owner, and a viewer can only read", async () => {
  const team = await createTeam();
  const client = await app.signIn();

  await team.create(freshEmail(), "member");
  await team.create(freshEmail(), "admin");
  await answer(client, "accept", (await team.create(client.email, "viewer")).body);

  expect((await team.create(freshEmail(), "owner")).status).toBe(400);
  expect((await team.list()).map(({ role }) => role)).toEqual(["viewer", "admin", "member"]);
  expect((await client.get(`/api/organizations/${team.id}/usage`)).status).toBe(200);
  expect(
    (
      await client.post(`/api/organizations/${team.id}/invitations`, {
        email: freshEmail(),
        role: "viewer",
      })
    ).status,
  ).toBe(403);
});

test("a duplicate is refused until the first is cancelled, which ends its token and its row", async () => {
  const team = await createTeam();
  const invitee = await app.signIn();
  const replies = await times(3, () => team.create(invitee.email));
  const first = replies.find(({ status }) => status === 200).body;

  expect(sortedStatusesOf(replies)).toEqual([200, 400, 400]);
  expect(failure(await team.create(invitee.email))).toEqual([400, "Invitation already sent"]);
  expect((await team.remove(first)).body).toEqual({ message: "Invitation cancelled successfully" });

  expect(await team.list()).toEqual([]);
  expect((await team.remove(first)).status).toBe(404);
  expect((await lookUp(first)).status).toBe(400);
  expect((await answer(invitee, "accept", first)).status).toBe(400);
  expect((await team.create(invitee.email, "admin")).body.role).toBe("admin");
});

test("someone who declined cannot then accept, and can be invited again", async () => {
  const team = await createTeam();
  const invitee = await app.signIn();
  const { body: invitation } = await team.create(invitee.email);

  expect((await answer(invitee, "decline", invitation)).body).toEqual({
    message: "Invitation declined",
  });
  expect((await answer(invitee, "accept", invitation)).status).toBe(400);

  await team.create(invitee.email);

  expect((await team.list()).map(({ status }) => status)).toEqual(["pending", "declined"]);
});

test("an expired invitation hides its details, and is resent by deleting it and inviting again", async () => {
  const team = await createTeam();
  const invitee = await app.signIn();
  const { body: invitation } = await team.create(invitee.email, "viewer");

  travel(days(7));

  const hidden = await lookUp(invitation);

  expect(failure(hidden)).toEqual([400, "Invitation has expired"]);
  expect(hidden.text).not.toMatch(/Acme|@/);
  expect(failure(await answer(invitee, "accept", invitation))).toEqual([
    400,
    "Invitation has expired",
  ]);

  const [expired] = await team.list();

  expect(expired.status).toBe("expired");
  expect((await team.remove(expired)).status).toBe(200);
  expect((await team.create(expired.email, expired.role)).status).toBe(200);
  expect(await team.list()).toMatchObject([
    { email: invitee.email, role: "viewer", status: "pending" },
  ]);
});

test("the list gives an acceptance rate, and a clean-up clears expired and declined rows", async () => {
  const team = await createTeam();
  const [joiner, decliner] = await times(2, () => app.signIn());

  await answer(joiner, "accept", (await team.create(joiner.email)).body);
  await answer(decliner, "decline", (await team.create(decliner.email)).body);
  await team.create();
  await team.owner.delete(`/v1/organization/invitations/${(await team.invite()).id}`);
  travel(days(31));
  await team.create();

  const listed = await team.list();
  const [pending, expired, declined, accepted] = listed;

  expect(listed.map(({ status }) => status)).toEqual([
    "pending",
    "expired",
    "declined",
    "accepted",
  ]);
  expect(statusesOf([await team.remove(expired), await team.remove(declined)])).toEqual([200, 200]);
  expect((await team.remove(accepted)).status).toBe(400);
  expect(await team.list()).toEqual([pending, accepted]);
  expect(
    (await team.key.get("/v1/organization/events?type=invitation.discarded")).body.items,
  ).toHaveLength(2);
});

test("a member, another address and an unknown token each get their own answer", async () => {
  const team = await createTeam();
  const { body: invitation } = await team.create();
  const refused = await team.create(team.owner.email);

  expect(refused.body).toMatchObject({ error: "User is already a member", statusCode: 400 });
  expect(failure(await answer(team.key, "accept", invitation))).toEqual([
    403,
    "Email doesn't match",
  ]);
  expect((await lookUp({ token: "unknown" })).status).toBe(404);
  expect((await team.key.get("/api/organizations/org_abc123/invitations")).status).toBe(404);
});

test("the plan limits members and pending invitations, and usage shows both", async () => {
  const team = await createTeam();

  await team.setLimits({ plan: "free" });
  expect(failure(await team.create())).toEqual([400, "Member limit reached"]);

  await team.setLimits({ plan: "pro" });
  expect(statusesOf(await times(10, () => team.create()))).toEqual(Array(10).fill(200));
  expect(failure(await team.create())).toEqual([400, "Pending invitation limit reached"]);
  expect(await team.usage()).toEqual({
    plan: "pro",
    members: 1,
    pending_invitations: 10,
    max_members: 25,
    max_pending_invitations: 10,
  });

  await team.setLimits({ plan: "enterprise" });
  expect((await team.create()).status).toBe(200);
});

test("a 429 says in its body how long to wait", async () => {
  const caller = (await app.signIn()).on(startApp({ RATE_LIMIT_PER_MINUTE: "1" }));

  travel(0);
  await caller.get("/api/workspaces");

  const { body, headers } = await caller.get("/api/workspaces");

  expect(body).toMatchObject({ statusCode: 429, retryAfter: Number(headers.get("Retry-After")) });
});

test("a key finds its organization as a workspace", async () => {
  const team = await createTeam();
  const { body: workspaces } = await team.key.get("/api/workspaces");

  expect(workspaces).toMatchObject([
    { id: team.id, owner_id: team.owner.id, subscription_tier: "enterprise" },
  ]);
  expect((await team.key.get(`/api/workspaces/${team.id}`)).body).toEqual(workspaces[0]);
});
