import { describe, expect, test } from "vitest";
import {
  days,
  freshEmail,
  sortedStatusesOf,
  startApp,
  statusesOf,
  times,
  travel,
} from "../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";

const accept = (person, { token }) => person.post("/v1/invitations/accept", { token });
const decline = (person, { token }) => person.post("/v1/invitations/decline", { token });
const lookUp = ({ token }) => app.anonymous.post("/v1/invitations/lookup", { token });
const resend = (caller, { id }, body) => caller.post(`${path}/${id}/resend`, body);

async function invited(fields) {
  const team = await app.createTeam();
  const person = await app.signIn();

  return { team, person, invitation: await team.invite(person.email, fields) };
}

describe("addresses", () => {
  test.each([
    [" Ana.Ruiz@Example.com ", "ana.ruiz@example.com"],
    ["ben+ops@example.com", "BEN+ops@example.com"],
    ["o'neil@example.com", "o'neil@example.com"],
    ["eva@bücher.example", "eva@xn--bcher-kva.example"],
  ])("%s is kept as typed, and is the same person as %s everywhere", async (typed, signedInAs) => {
    const team = await app.createTeam();
    const first = await team.invite(typed);
    const person = await app.signIn(signedInAs);
    const again = await team.invite(signedInAs);

    expect([first.email, again.id]).toEqual([typed.trim(), first.id]);
    expect(await team.invitations(`email.exact=${encodeURIComponent(signedInAs)}`)).toHaveLength(1);
    expect((await person.get("/v1/me/invitations")).body.items).toMatchObject([
      { id: first.id, token: again.token },
    ]);
    expect((await accept(person, again)).status).toBe(200);
    expect((await team.owner.post(path, { email: typed, role: "member" })).body.code).toBe(
      "already_member",
    );
  });

  test("a plus tag makes someone else", async () => {
    const team = await app.createTeam();

    expect(
      (await accept(await app.signIn("cy@example.com"), await team.invite("cy+ops@example.com")))
        .body.code,
    ).toBe("email_mismatch");
  });

  test("an organization can restrict invitations to its domains, and set its own expiry", async () => {
    const team = await app.createTeam();
    await team.owner.patch("/v1/organization", {
      allowed_domains: ["@Acme.example"],
      default_expiry_days: 2,
    });

    const inside = await team.invite("ana@ACME.example");
    expect(Date.parse(inside.expires_at) - Date.parse(inside.created_at)).toBe(days(2));

    for (const email of ["x@notacme.example", "x@sub.acme.example"]) {
      expect((await team.owner.post(path, { email, role: "member" })).body.code).toBe(
        "domain_not_allowed",
      );
    }
  });
});

describe("inviting", () => {
  test("again refreshes: the same id, a new token, expiry and mail, and nothing lost", async () => {
    const team = await app.createTeam();
    const first = await team.invite(freshEmail(), { metadata: { seat: 1 }, message: "Hello" });
    await app.mailFor(first.email);

    travel(days(1));
    const { status, body } = await team.owner.post(path, { email: first.email, role: "admin" });

    expect(status).toBe(200);
    expect(body).toMatchObject({
      id: first.id,
      role: "admin",
      metadata: { seat: 1 },
      message: "Hello",
    });
    expect(Date.parse(body.expires_at)).toBe(Date.now() + days(7));
    expect((await app.mailFor(first.email, 2))[0].text).toContain(body.token);
    expect((await lookUp(first)).body).toMatchObject({ code: "invitation_replaced" });
    expect(await team.invitations()).toHaveLength(1);
  });

  test("with send_email false mails nothing and spends no budget", async () => {
    const team = await app.createTeam();
    const email = freshEmail();

    for (let round = 0; round < 6; round++) {
      expect((await team.invite(email, { send_email: false })).delivery.status).toBe(
        "not_requested",
      );
    }

    await team.invite(email);
    expect(await app.mailFor(email)).toHaveLength(1);
  });

  test("one address again and again runs out of budget, which revoking does not reset", async () => {
    const team = await app.createTeam();
    const invite = () => team.owner.post(path, { email: "target@example.com", role: "member" });

    for (let round = 0; round < 5; round++)
      await team.owner.delete(`${path}/${(await invite()).body.id}`);

    const refused = await invite();
    expect(refused.status).toBe(429);
    expect(Number(refused.headers.get("Retry-After"))).toBeGreaterThan(86_000);
    expect(await team.invitations()).toEqual([]);

    travel(days(1));
    expect((await invite()).status).toBe(201);
  });

  test("an organization's daily budget is exact under a race", async () => {
    const owner = (await app.createTeam()).owner.on(
      startApp({ MAIL_PER_ORGANIZATION_PER_DAY: "3" }),
    );
    const replies = await times(8, () => owner.post(path, { email: freshEmail(), role: "member" }));

    expect(sortedStatusesOf(replies)).toEqual([201, 201, 201, 429, 429, 429, 429, 429]);
  });

  test("an admin cannot create, edit, refresh or resend as owner, nor touch an owner's invitation", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const own = (await admin.post(path, { email: freshEmail(), role: "member" })).body;
    const high = await team.invite(freshEmail(), { role: "owner" });

    const replies = [
      await admin.post(path, { email: freshEmail(), role: "owner" }),
      await admin.patch(`${path}/${own.id}`, { role: "owner" }),
      await admin.post(path, { email: own.email, role: "owner" }),
      await resend(admin, own, { role: "owner" }),
      await admin.patch(`${path}/${high.id}`, { message: "Mine now" }),
      await admin.post(path, { email: high.email, role: "member" }),
      await resend(admin, high),
      await admin.delete(`${path}/${high.id}`),
    ];

    expect(statusesOf(replies)).toEqual(Array(8).fill(403));
    expect((await team.invitations()).map(({ role }) => role)).toEqual(["owner", "member"]);
  });

  test("another organization's invitation is 404 to read, edit, resend and revoke", async () => {
    const { owner } = await app.createTeam();
    const { team, invitation } = await invited();
    const at = `${path}/${invitation.id}`;

    const replies = [
      await owner.get(at),
      await owner.patch(at, { role: "admin" }),
      await resend(owner, invitation),
      await owner.delete(at),
    ];

    expect(statusesOf(replies)).toEqual([404, 404, 404, 404]);
    expect(await team.invitation(invitation.id)).toMatchObject({
      status: "pending",
      role: "member",
    });
  });

  test("an edit keeps the link, clears what is null, and checks the redirect", async () => {
    const { team, person, invitation } = await invited({ message: "Hello" });
    const edit = (changes) => team.owner.patch(`${path}/${invitation.id}`, changes);
    const redirect_url = "https://app.example.com/welcome";

    expect(
      (await edit({ redirect_url: "https://app.example.com.other.example/" })).body.errors[0]
        .pointer,
    ).toBe("/redirect_url");
    expect(
      (await edit({ role: "viewer", message: null, metadata: { a: [1] }, redirect_url })).body,
    ).toMatchObject({ message: null, metadata: { a: [1] } });
    expect((await accept(person, invitation)).body).toMatchObject({ role: "viewer", redirect_url });
    expect((await edit({})).body.code).toBe("invitation_not_pending");
  });
});

describe("answering", () => {
  test("the token gives the inviter no sign-in and no membership", async () => {
    const { team, invitation } = await invited();

    expect((await app.bearer(invitation.token).get("/v1/me")).status).toBe(401);
    expect((await accept(app.anonymous, invitation)).status).toBe(401);

    for (const answer of [accept, decline])
      expect((await answer(team.owner, invitation)).body.code).toBe("email_mismatch");

    expect((await team.owner.post(`${path}/${invitation.id}/accept`)).body.code).toBe(
      "email_mismatch",
    );
    expect((await team.invitation(invitation.id)).status).toBe("pending");
  });

  test.each([
    ["accept", "decline"],
    ["decline", "accept"],
  ])("%s by id may be repeated, and then %s is refused", async (verb, opposite) => {
    const { team, person, invitation } = await invited();
    const answer = async (how) => (await person.post(`${path}/${invitation.id}/${how}`)).status;

    expect([await answer(verb), await answer(verb), await answer(opposite)]).toEqual([
      204, 204, 409,
    ]);
    expect(await team.members()).toHaveLength(verb === "accept" ? 2 : 1);
  });

  test("a used invitation does not let a removed member back in", async () => {
    const { team, person, invitation } = await invited();

    await accept(person, invitation);
    await team.owner.delete(`/v1/organization/members/${person.id}`);

    expect((await accept(person, invitation)).body.code).toBe("invitation_not_pending");
    expect(await team.members()).toHaveLength(1);
  });

  test("a replaced token accepts nothing", async () => {
    const { team, person, invitation } = await invited();
    await resend(team.owner, invitation);

    expect((await accept(person, invitation)).body.code).toBe("invitation_replaced");
  });

  test("a look-up is public, and a dead link says what it is and no more", async () => {
    const team = await app.createTeam("Secret Society");
    const [revoked, expired] = [
      await team.invite(),
      await team.invite(freshEmail(), { metadata: { salary: 1 } }),
    ];

    const live = await lookUp(expired);
    expect(live.body).toMatchObject({
      status: "pending",
      organization: { name: "Secret Society" },
      sender: { email: team.owner.email },
    });
    expect(live.text).not.toContain("salary");

    await team.owner.delete(`${path}/${revoked.id}`);
    travel(days(7));

    const replies = [
      await lookUp(revoked),
      await lookUp(expired),
      await lookUp({ token: "x".repeat(32) }),
    ];

    expect(replies.map(({ status, body }) => [status, body.invitation_status])).toEqual([
      [409, "revoked"],
      [422, "expired"],
      [404, undefined],
    ]);
    for (const { text } of replies) expect(text).not.toMatch(/Secret Society|@/);
  });
});

describe("expiry, before any sweep", () => {
  test("refuses the accept, shows in every read, frees the seat, and allows a new invitation at once", async () => {
    const { team, person, invitation } = await invited();
    await team.setLimits({ max_pending_invitations: 1 });

    travel(days(7) + 3000);

    expect((await accept(person, invitation)).body.code).toBe("invitation_expired");
    expect(await team.invitations()).toEqual([]);
    expect(await team.invitations("status=expired")).toMatchObject([
      { id: invitation.id, status: "expired" },
    ]);
    expect((await person.get("/v1/me/invitations")).body.items).toEqual([]);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(0);

    const next = await team.invite(person.email);
    expect(next.id).not.toBe(invitation.id);

    await app.sweep();
    expect(await team.events("invitation.expired")).toHaveLength(1);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(1);
    expect((await accept(person, next)).status).toBe(200);
  });

  test("falls on the very millisecond", async () => {
    const { team, invitation } = await invited();

    travel(0);
    travel(Date.parse(invitation.expires_at) - Date.now() - 1);
    expect((await team.invitation(invitation.id)).status).toBe("pending");

    travel(1);
    expect((await team.invitation(invitation.id)).status).toBe("expired");
  });
});

describe("resend, then revoke by the id that was stored first, leaves nothing live", () => {
  test.each([
    ["live", 200, () => {}],
    ["expired", 201, () => travel(days(8))],
    ["declined", 201, decline],
  ])("for a %s invitation", async (_, status, finish) => {
    const { team, person, invitation } = await invited({
      role: "viewer",
      metadata: { kept: true },
    });
    await finish(person, invitation);

    const resent = await resend(team.owner, invitation);
    expect([resent.status, resent.body.id === invitation.id]).toEqual([status, status === 200]);
    expect(resent.body).toMatchObject({
      role: "viewer",
      metadata: { kept: true },
      status: "pending",
    });

    expect((await team.owner.delete(`${path}/${invitation.id}`)).status).toBe(204);
    expect(await team.invitations()).toEqual([]);
    expect((await accept(person, resent.body)).status).toBe(409);
    expect((await resend(team.owner, resent.body)).body.code).toBe("invitation_not_pending");
    expect((await team.owner.delete(`${path}/${invitation.id}`)).status).toBe(409);
  });
});

test("clearing away an expired invitation revokes its resent successor, and spares a fresh one", async () => {
  const team = await app.createTeam();
  const [resent, reinvited] = [await team.invite(), await team.invite()];

  travel(days(8));
  await resend(team.owner, resent);
  const fresh = await team.invite(reinvited.email);

  for (const { id } of [resent, reinvited])
    await team.owner.delete(`/api/organizations/${team.id}/invitations/${id}`);

  expect(await team.invitations()).toMatchObject([{ id: fresh.id }]);
});

describe("races", () => {
  test("twenty accepts at once make one membership and one event", async () => {
    const { team, person, invitation } = await invited();

    expect(statusesOf(await times(20, () => accept(person, invitation)))).toEqual(
      Array(20).fill(200),
    );
    expect(await team.members()).toHaveLength(2);
    expect(await team.events("invitation.accepted")).toHaveLength(1);
  });

  test.each([0, 1, 2])(
    "accept, decline and revoke at once have one outcome (order %i)",
    async (first) => {
      const { team, person, invitation } = await invited();
      const moves = [
        () => accept(person, invitation),
        () => decline(person, invitation),
        () => team.owner.delete(`${path}/${invitation.id}`),
      ];

      const replies = await times(3, (index) => moves[(first + index) % 3]());
      const { status } = await team.invitation(invitation.id);
      const endings = (await team.events()).filter(({ type }) =>
        /accepted|declined|revoked/.test(type),
      );

      expect(replies.filter((reply) => reply.status < 300)).toHaveLength(1);
      expect(endings.map(({ type }) => type)).toEqual([`invitation.${status}`]);
      expect(await team.members()).toHaveLength(status === "accepted" ? 2 : 1);
    },
  );

  test("ten invitations to one address at once make one", async () => {
    const team = await app.createTeam();
    const replies = await times(10, () =>
      team.owner.post(path, { email: "same@example.com", role: "member", send_email: false }),
    );

    expect(sortedStatusesOf(replies)).toEqual([...Array(9).fill(200), 201]);
    expect(await team.invitations()).toHaveLength(1);
  });

  test("of thirty invitations at once with ten allowed, exactly ten pass", async () => {
    const team = await app.createTeam();
    await team.setLimits({ plan: "pro" });

    const replies = await times(30, () =>
      team.owner.post(path, { email: freshEmail(), role: "member" }),
    );

    expect(replies.filter(({ body }) => body.code === "pending_limit_reached")).toHaveLength(20);
    expect(await team.invitations()).toHaveLength(10);
  });

  test("of twenty accepts at once with four seats free, exactly four pass and the rest stay pending", async () => {
    const team = await app.createTeam();
    const people = await times(20, () => app.signIn());
    const tokens = await times(20, (index) =>
      team.invite(people[index].email, { send_email: false }),
    );
    await team.setLimits({ max_members: 5 });

    const replies = await times(20, (index) => accept(people[index], tokens[index]));

    expect(replies.filter(({ body }) => body.code === "member_limit_reached")).toHaveLength(16);
    expect(await team.members()).toHaveLength(5);
    expect(await team.invitations()).toHaveLength(16);
  });
});

describe("lists", () => {
  const idsOf = (items) => items.map(({ id }) => id);

  test("150 invitations with one timestamp each appear once, forwards and backwards, while more arrive", async () => {
    const team = await app.createTeam();
    const rows = Array.from({ length: 150 }, () => ({ email: freshEmail(), send_email: false }));
    const made = (await team.owner.post(`${path}/bulk`, { invitations: rows })).body.items.map(
      (item) => item.invitation,
    );
    const read = async (token = "") =>
      (await team.owner.get(`${path}?page_size=40&page_token=${token}`)).body;

    expect(new Set(made.map(({ created_at }) => created_at)).size).toBe(1);

    const forwards = [await read()];
    expect(forwards[0].pagination.prev_page_token).toBeNull();

    const late = [];
    while (forwards.at(-1).pagination.has_more) {
      late.unshift(await team.invite(freshEmail(), { send_email: false }));
      forwards.push(await read(forwards.at(-1).pagination.next_page_token));
    }

    const backwards = [forwards.at(-1)];
    while (backwards[0].pagination.prev_page_token)
      backwards.unshift(await read(backwards[0].pagination.prev_page_token));

    const newestFirst = idsOf(made).sort().reverse();
    expect(idsOf(forwards.flatMap(({ items }) => items))).toEqual(newestFirst);
    expect(idsOf(backwards.flatMap(({ items }) => items))).toEqual([
      ...idsOf(late),
      ...newestFirst,
    ]);
  });

  test("every filter narrows, text is matched literally, and no token is shown", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const long = "l".repeat(60);

    const percent = await team.invite("100%real@example.com", { role: "viewer" });
    travel(1000);
    const underscore = await team.invite("Snake_Case@example.com", { send_email: false });
    travel(1000);
    const byAdmin = (await admin.post(path, { email: `${long}@example.com`, role: "member" })).body;
    travel(1000);
    const revoked = await team.invite();
    await team.owner.delete(`${path}/${revoked.id}`);

    const expected = {
      "": [byAdmin, underscore, percent],
      "email.contains=%25": [percent],
      "email.contains=_": [underscore],
      "email.contains=SNAKE": [underscore],
      [`email.contains=${long}`]: [byAdmin],
      "email.exact=nonsense": [],
      "role=viewer": [percent],
      [`sender_id=${admin.id}`]: [byAdmin],
      "delivery.status=not_requested": [underscore],
      [`created.after=${underscore.created_at}`]: [byAdmin, underscore],
      [`created.before=${underscore.created_at}`]: [underscore, percent],
      "status=revoked&status=pending&status=revoked": [revoked, byAdmin, underscore, percent],
      "status=revoked&status=expired&status=declined": [revoked],
    };

    for (const [query, items] of Object.entries(expected)) {
      expect(idsOf(await team.invitations(query)), query).toEqual(idsOf(items));
    }

    expect(
      await team.invitations("status=accepted&status=revoked&status=expired&status=declined"),
    ).toHaveLength(2);
    expect((await team.owner.get(path)).text).not.toContain(percent.token);
  });

  test("metrics count by status, with the rate and the median wait, over a range", async () => {
    const team = await app.createTeam();
    const people = await times(3, () => app.signIn());
    const metrics = async (query = "") => (await team.owner.get(`${path}/metrics?${query}`)).body;

    expect(await metrics()).toMatchObject({
      total: 0,
      acceptance_rate: null,
      median_seconds_to_accept: null,
    });

    travel(0);
    const sent = await times(3, (index) => team.invite(people[index].email));
    await team.invite();

    for (const [index, [wait, median]] of [
      [10, 10],
      [20, 20],
      [100, 30],
    ].entries()) {
      travel(wait * 1000);
      await accept(people[index], sent[index]);
      expect((await metrics()).median_seconds_to_accept).toBe(median);
    }

    travel(days(7));
    const late = await team.invite();

    expect(await metrics()).toMatchObject({
      total: 5,
      counts: { accepted: 3, expired: 1, pending: 1, declined: 0, revoked: 0 },
      acceptance_rate: 0.6,
      days: [
        { sent: 4, accepted: 3 },
        { sent: 1, accepted: 0 },
      ],
    });

    expect(await metrics(`created.after=${late.created_at}`)).toMatchObject({
      total: 1,
      acceptance_rate: 0,
    });
  });
});
