import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { days, freshEmail, minutes, startApp, times, travel } from "../../../../support/app.ts";
import { asFactifyId, createTeam, failure } from "../../../../support/factify.ts";

const app = startApp();

describe("inviting", () => {
  test("mails a link with the message, and the invitee joins as a member with its token", async () => {
    const team = await createTeam();
    const email = freshEmail();
    const { status, body } = await team.create({ email, message: "Welcome aboard" });

    expect(status).toBe(200);
    expect(body.invite).toMatchObject({
      organization_id: team.id,
      email,
      status: "pending",
      message: "Welcome aboard",
      sender: { id: asFactifyId(team.owner), name: team.owner.email, type: "user_account" },
      accepted_at: null,
      accepted_by: null,
    });
    expect(Date.parse(body.invite.expires_at) - Date.parse(body.invite.created_at)).toBe(days(7));

    const [mail] = await app.mailFor(email);
    const token = /\/invitations\/(\w{32})/.exec(mail.text)[1];
    const invitee = await app.signIn(email);
    const accepted = await invitee.post(`${team.base}/invites/accept`, { token });

    expect(mail.text).toContain("Welcome aboard");
    expect(accepted.body.organization).toMatchObject({ id: team.id, name: "Acme" });
    expect((await team.members())[0]).toMatchObject({ user_id: invitee.id, role: "member" });
    expect((await team.list()).items[0]).toMatchObject({
      status: "accepted",
      accepted_at: expect.any(String),
      accepted_by: { id: asFactifyId(invitee) },
    });
  });

  test("a message is measured in bytes", async () => {
    const team = await createTeam();
    const fits = await team.create({ email: freshEmail(), message: "é".repeat(1000) });
    const tooLong = await team.create({ email: freshEmail(), message: `${"é".repeat(1000)}.` });

    expect(fits.status).toBe(200);
    expect(failure(tooLong)).toEqual([400, "invalid_argument"]);
    expect(tooLong.body.details[0].param).toBe("message");
  });

  test("an idempotency key replays the first reply for 24 hours, with no second mail", async () => {
    const team = await createTeam();
    const request = { email: freshEmail(), idempotency_key: "attempt-1" };
    const first = await team.create(request);

    await app.mailFor(request.email);
    travel(days(1) - minutes(1));

    expect((await team.create(request)).body).toEqual(first.body);
    expect((await team.invitation(first.body.invite.id)).expires_at).toBe(
      first.body.invite.expires_at,
    );

    // Counted in the outbox, since a second mail might not have reached the mailbox yet.
    const queued = env.DB.prepare("select id from outbox where invitation_id = ?").bind(
      first.body.invite.id,
    );
    expect((await queued.all()).results).toHaveLength(1);

    expect(failure(await team.create({ ...request, email: freshEmail() }))).toEqual([
      400,
      "invalid_argument",
    ]);

    travel(minutes(2));

    expect((await team.create(request)).body.invite.expires_at).not.toBe(
      first.body.invite.expires_at,
    );
    expect(await app.mailFor(request.email, 2)).toHaveLength(2);
  });

  test("inviting again refreshes the invitation, and keeps a role given elsewhere", async () => {
    const team = await createTeam();
    const { id, email } = await team.invite(freshEmail(), { role: "viewer" });

    expect((await team.create({ email })).body.invite.id).toBe(id);
    expect((await team.invitation(id)).role).toBe("viewer");
  });

  test("the v1 call gives the fields that Factify's v1 page lists", async () => {
    const team = await createTeam();
    const email = freshEmail();
    const { body } = await team.key.post("/v1/organization/invitations", { email, role: "owner" });

    expect(body).toMatchObject({
      id: expect.stringMatching(/^inv_[0-9a-hjkmnp-tv-z]{26}$/),
      org_id: team.id,
      email,
      role: "owner",
      invited_by: team.owner.id,
    });
    expect(Date.parse(body.expires_at) - Date.parse(body.created_at)).toBe(days(7));
  });
});

describe.each([
  ["slashes", (id, verb) => (verb === "accept" ? verb : `${id}/${verb}`)],
  ["colons", (id, verb) => `${id}:${verb}`],
])("actions, in paths with %s", (_name, tail) => {
  test("resending replaces the token, and revoking ends the new one", async () => {
    const team = await createTeam();
    const invitee = await app.signIn();
    const { id, token } = await team.invite(invitee.email);
    const act = (caller, verb, body) => caller.post(`${team.base}/invites/${tail(id, verb)}`, body);

    expect((await act(team.key, "resend", {})).body.invite).toMatchObject({
      id,
      status: "pending",
    });
    expect(failure(await act(invitee, "accept", { token }))).toEqual([404, "not_found"]);

    const [fresh] = (await invitee.get("/v1/me/invitations")).body.items;

    expect((await act(team.key, "revoke")).body.invite).toMatchObject({ id, status: "revoked" });
    expect(failure(await act(invitee, "accept", { token: fresh.token }))).toEqual([
      404,
      "not_found",
    ]);
    expect(failure(await act(team.key, "revoke", {}))).toEqual([400, "failed_precondition"]);
  });
});

describe("listing", () => {
  test("status is repeatable, in both spellings, and declined counts as revoked", async () => {
    const team = await createTeam();
    const [joiner, decliner] = await times(2, () => app.signIn());
    const expired = await team.invite(freshEmail(), {
      expires_at: new Date(Date.now() + minutes(5)).toISOString(),
    });
    const revoked = await team.invite();

    await team.owner.delete(`/v1/organization/invitations/${revoked.id}`);
    await joiner.post("/v1/invitations/accept", { token: (await team.invite(joiner.email)).token });
    await decliner.post("/v1/invitations/decline", {
      token: (await team.invite(decliner.email)).token,
    });

    const pending = await team.invite();
    travel(minutes(6));

    const expected = {
      pending: [pending.email],
      accepted: [joiner.email],
      expired: [expired.email],
      revoked: [decliner.email, revoked.email],
    };

    for (const [status, emails] of Object.entries(expected)) {
      for (const spelling of [status, `ORGANIZATION_INVITE_STATUS_${status.toUpperCase()}`]) {
        const { items } = await team.list(`status=${spelling}`);

        expect(items).toMatchObject(emails.map((email) => ({ email, status })));
      }
    }

    expect(await team.emails("status=pending&status=ORGANIZATION_INVITE_STATUS_EXPIRED")).toEqual([
      pending.email,
      expired.email,
    ]);
    expect(await team.emails()).toHaveLength(5);
    expect(await team.emails("status=ORGANIZATION_INVITE_STATUS_UNSPECIFIED")).toHaveLength(5);
  });

  test("filters by address, sender and time", async () => {
    const team = await createTeam();
    const admin = await team.addMember("admin");

    travel(minutes(1));
    const { invite } = (await admin.post(`${team.base}/invites`, { email: "Pam@Example.com" }))
      .body;
    travel(minutes(1));
    await team.create({ email: "jim@example.com" });

    expect(await team.emails("email.contains=PAM")).toEqual([invite.email]);
    expect(await team.emails("email.exact=Pam@Example.com")).toEqual([invite.email]);
    expect(await team.emails("email.exact=pam@example.com")).toEqual([]);
    expect(await team.emails(`sender_id=${asFactifyId(admin)}`)).toEqual([invite.email]);
    expect(await team.emails(`created.after=${invite.created_at}`)).toEqual([
      "jim@example.com",
      invite.email,
    ]);
    expect(await team.emails(`created.before=${invite.created_at}`)).toEqual([
      invite.email,
      admin.email,
    ]);
  });

  test("pages hold 50 by default, and their tokens lead both ways and are empty at the ends", async () => {
    const team = await createTeam();
    const invitations = Array.from({ length: 51 }, () => ({
      email: freshEmail(),
      send_email: false,
    }));

    await team.owner.post("/v1/organization/invitations/bulk", { invitations });

    const first = await team.list();
    const last = await team.list(`page_token=${first.pagination.next_page_token}`);
    const back = await team.list(`page_token=${last.pagination.prev_page_token}`);

    expect([first.items.length, last.items.length]).toEqual([50, 1]);
    expect(first.pagination).toMatchObject({ has_more: true, prev_page_token: "" });
    expect(last.pagination).toMatchObject({ has_more: false, next_page_token: "" });
    expect(back.items).toEqual(first.items);
    expect(await team.emails("page_size=100")).toHaveLength(51);

    for (const query of ["page_size=0", "page_size=101", "page_token=x", "status=declined"]) {
      expect((await team.list(query)).code, query).toBe("invalid_argument");
    }
  });
});
