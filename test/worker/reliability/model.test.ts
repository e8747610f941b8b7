import fc from "fast-check";
import { expect, test } from "vitest";
import { days, heldQueue, startApp, times, travel } from "../../support/app.ts";
import { query } from "../../support/storage.ts";

const app = startApp({
  MAIL_QUEUE: heldQueue(),
  SESSION_DAYS: "365",
  MAIL_PER_RECIPIENT_PER_DAY: "1000",
});
const v1 = "/v1/organization";
const limits = { max_members: 4, max_pending_invitations: 2 };

/** What person `by` can try on person `on`, in each dialect. Most tries are refused, as they should be. */
const moves = {
  invite: ({ by, on, role }) => by.post(`${v1}/invitations`, { email: on.email, role }),
  inviteAsFactify: ({ by, on, org }) =>
    by.post(`/v1beta/organizations/${org.id}/invites`, { email: on.email.toUpperCase() }),
  inviteAsLinkForty: ({ by, on, org, role }) =>
    by.post(`/api/organizations/${org.id}/invitations`, { email: on.email, role }),
  inviteAsAuthOS: ({ by, on, org, role }) =>
    by.post(`/api/organizations/${org.slug}/invitations`, { invitee_email: on.email, role }),
  inviteAll: ({ by, people }) =>
    by.post(`${v1}/invitations/bulk`, { invitations: people.map(({ email }) => ({ email })) }),
  resend: ({ by, held }) => by.post(`${v1}/invitations/${held.id}/resend`),
  edit: ({ by, held, role }) => by.patch(`${v1}/invitations/${held.id}`, { role }),
  revoke: ({ by, held }) => by.delete(`${v1}/invitations/${held.id}`),
  discardAsLinkForty: ({ by, held, org }) =>
    by.delete(`/api/organizations/${org.id}/invitations/${held.id}`),
  accept: ({ on, held }) => on.post(`${v1}/invitations/${held.id}/accept`),
  acceptAsFactify: ({ on, held, org }) =>
    on.post(`/v1beta/organizations/${org.id}/invites/accept`, { token: held.token }),
  acceptAsLinkForty: ({ on, held }) => on.post(`/api/invitations/${held.token}/accept`),
  acceptAnothers: ({ on, newest }) => on.post("/api/invitations/accept", { token: newest.token }),
  declineAsAuthOS: ({ on, held }) => on.post("/api/invitations/decline", { token: held.token }),
  join: ({ on, link }) => on.post("/v1/invite-links/join", { token: link.token }),
  changeRole: ({ by, on, role }) => by.patch(`${v1}/members/${on.id}`, { role }),
  remove: ({ by, on }) => by.delete(`${v1}/members/${on.id}`),
  transfer: ({ by, on }) => by.post(`${v1}/transfer-ownership`, { user_id: on.id }),
};

const headcount = 6;

const move = fc.record({
  name: fc.constantFrom(...Object.keys(moves)),
  by: fc.constantFrom(0, 0, 0, 1, 1, 2),
  on: fc.nat(headcount - 1),
  role: fc.constantFrom("viewer", "member", "admin", "owner"),
});

const round = fc.record({
  atOnce: fc.array(move, { minLength: 1, maxLength: 7 }),
  daysAfter: fc.constantFrom(0, 0, 0, 3, 8),
  sweeps: fc.boolean(),
});

/** The model: who is a member and what each invitation is, worked out from the audit log alone. */
function replay(events) {
  const members = new Map();
  const invitations = new Map();
  const links = new Map();

  for (const { type, actor_id, data: text } of events) {
    const data = JSON.parse(text);
    const [subject, verb] = type.split(".");

    if (type === "invite_link.created") links.set(data.invite_link_id, data.role);
    if (type === "invite_link.revoked") links.delete(data.invite_link_id);

    if (subject === "invitation" && verb !== "discarded") {
      const status = ["created", "resent", "updated"].includes(verb) ? "pending" : verb;

      expect(invitations.get(data.invitation_id)?.status, `before ${type}`).toBe(
        verb === "created" ? undefined : "pending",
      );
      if (status === "pending")
        expect(["admin", "owner"], "who may invite").toContain(members.get(actor_id));

      invitations.set(data.invitation_id, {
        status,
        role: data.role,
        email: data.email.toLowerCase(),
      });
    }

    if (type === "member.added" && members.size > 0) {
      const accepted = { status: "accepted", role: data.role, email: data.email };

      if (data.invite_link_id)
        expect(links.get(data.invite_link_id), "a member's grant").toBe(data.role);
      else expect(invitations.get(data.invitation_id), "a member's grant").toEqual(accepted);
    }

    if (type === "member.removed") members.delete(data.user_id);
    else if (subject === "member") members.set(data.user_id, data.role);
  }

  return { members, statuses: new Map([...invitations].map(([id, { status }]) => [id, status])) };
}

async function checkInvariants(org) {
  const rowsOf = (table) =>
    query(`select * from ${table} where organization_id = ? order by rowid`, org.id);
  const [events, members, invitations] = await Promise.all(
    ["events", "memberships", "invitations"].map(rowsOf),
  );
  const [counters] = await query(
    "select member_count, pending_count from organizations where id = ?",
    org.id,
  );

  const pending = invitations.filter(({ status }) => status === "pending");
  const live = pending.filter(({ expires_at }) => expires_at > Date.now());

  expect(
    new Set(live.map(({ email_key }) => email_key)).size,
    "one live invitation an address",
  ).toBe(live.length);
  expect(members.length + live.length, "seats").toBeLessThanOrEqual(limits.max_members);
  expect(live.length, "pending invitations").toBeLessThanOrEqual(limits.max_pending_invitations);
  expect(
    members.map(({ role }) => role),
    "an owner",
  ).toContain("owner");
  expect(counters, "the counters").toEqual({
    member_count: members.length,
    pending_count: pending.length,
  });

  expect(replay(events), "an event for every change").toEqual({
    members: new Map(members.map(({ user_id, role }) => [user_id, role])),
    statuses: new Map(invitations.map(({ id, status }) => [id, status])),
  });
}

test("random and concurrent operations across dialects keep every invariant", {
  timeout: 180_000,
}, async () => {
  const everyone = await times(headcount, () => app.signIn());
  const staff = await app.signIn("staff@staff.example");
  const succeeded = new Set();

  async function play(rounds) {
    const org = (await everyone[0].post("/v1/organizations", { name: "Model" })).body;
    const people = everyone.map((person) => person.with({ "X-Organization-Id": org.id }));
    const link = (await people[0].post(`${v1}/invite-links`, { role: "admin", max_uses: 3 })).body;
    const first = (
      await people[0].post(`${v1}/invitations`, { email: people[1].email, role: "owner" })
    ).body;

    await people[1].post(`${v1}/invitations/${first.id}/accept`);
    await staff.patch(v1, limits, { "X-Factify-Organization-Id": org.id });

    const heldBy = people.map(() => first);

    for (const { atOnce, daysAfter, sweeps } of rounds) {
      const tries = atOnce.map(async ({ name, by, on, role }) => {
        const { status } = await moves[name]({
          by: people[by],
          on: people[on],
          held: heldBy[on],
          newest: heldBy.toSorted((one, other) => other.id.localeCompare(one.id))[0],
          role,
          org,
          link,
          people,
        });

        expect(status, name).toBeLessThan(500);
        if (status < 300) succeeded.add(name);
      });

      await Promise.all([...tries, sweeps && app.sweep()]);
      await checkInvariants(org);

      for (const [index, person] of people.entries()) {
        const { items } = (await person.get("/v1/me/invitations")).body;
        heldBy[index] = items.find(({ org_id }) => org_id === org.id) ?? heldBy[index];
      }

      travel(days(daysAfter));
    }

    // Back to the present, so that the sessions outlast every run.
    travel(-days(rounds.reduce((sum, { daysAfter }) => sum + daysAfter, 0)));
  }

  await fc.assert(fc.asyncProperty(fc.array(round, { minLength: 12, maxLength: 12 }), play), {
    seed: 20261221,
    numRuns: 15,
    endOnFailure: true,
  });

  // A run in which everything was refused would prove nothing.
  expect(succeeded.size).toBeGreaterThanOrEqual(Object.keys(moves).length - 2);
});
