import { describe, expect, test } from "vitest";
import { days, freshEmail, startApp, times, travel } from "../../../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";

const send = (caller, verb, invitations) =>
  caller.post(`${path}/${verb}`, { ids: invitations.map(({ id }) => id) });

const quietly = (team, fields) => team.invite(freshEmail(), { send_email: false, ...fields });
const pendingIn = async (team) =>
  (await team.owner.get("/v1/organization/usage")).body.pending_invitations;

describe.each(["resend", "revoke"])("%s several", (verb) => {
  test("one that stands in the way is pointed to, and none is changed", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const [good, revoked] = await times(2, () => quietly(team));
    const above = await quietly(team, { role: "owner" });
    const foreign = await quietly(await app.createTeam());

    await team.owner.delete(`${path}/${revoked.id}`);

    const before = await team.events();

    for (const [bad, code] of [
      [revoked, "invitation_not_pending"],
      [above, "forbidden"],
      [foreign, "not_found"],
    ]) {
      expect((await send(admin, verb, [good, bad])).body).toMatchObject({
        code,
        errors: [{ pointer: "/ids/1" }],
      });
    }

    expect(await team.events()).toEqual(before);
  });

  test("it takes from 1 to 100, and a repeated id counts once", async () => {
    const team = await app.createTeam();
    const rows = Array.from({ length: 100 }, () => ({ email: freshEmail(), send_email: false }));

    await team.owner.post(`${path}/bulk`, { invitations: rows });

    const all = await team.invitations();
    const type = verb === "resend" ? "invitation.resent" : "invitation.revoked";

    expect((await send(team.owner, verb, [])).status).toBe(400);
    expect((await send(team.owner, verb, [...all, all[0]])).status).toBe(400);
    expect((await send(team.owner, verb, [...all.slice(1), all[1]])).status).toBeLessThan(300);
    expect(await team.events(type)).toHaveLength(99);
    expect(await pendingIn(team)).toBe(verb === "resend" ? 100 : 1);
  });
});

test("resending refreshes the live, renews the expired, and mails an address once", async () => {
  const team = await app.createTeam();
  const soon = () => ({ expires_at: new Date(Date.now() + days(1)).toISOString() });
  const live = await quietly(team, { role: "viewer" });
  const oldest = await quietly(team, soon());

  travel(days(2));

  const expired = await team.invite(oldest.email, {
    role: "admin",
    message: "Second try",
    send_email: false,
    ...soon(),
  });

  travel(days(2));

  const { items } = (await send(team.owner, "resend", [oldest, live, expired])).body;
  const renewed = items.find(({ email }) => email === expired.email);

  expect(items.map(({ id }) => id).toSorted()).toEqual([live.id, renewed.id].toSorted());
  expect(await team.invitation(live.id)).toMatchObject({ role: "viewer", status: "pending" });
  expect(await team.invitation(renewed.id)).toMatchObject({ role: "admin", message: "Second try" });
  expect(await pendingIn(team)).toBe(2);

  for (const { email, token } of [live, expired]) {
    const mails = await app.mailFor(email);
    const mailed = /invitations\/(\w{32})/.exec(mails[0].text)[1];
    const lookUp = (which) => app.anonymous.post("/v1/invitations/lookup", { token: which });

    expect(mails).toHaveLength(1);
    expect((await lookUp(mailed)).body.email).toBe(email);
    expect(mailed).not.toBe(token);
  }

  await send(team.owner, "revoke", [expired, live]);
  expect(await team.invitations()).toEqual([]);
});

test("resending needs a seat for each that had lost its own, and a mail for each address", async () => {
  const team = await app.createTeam();
  const expired = await times(2, () => quietly(team));

  travel(days(8));
  await team.setLimits({ max_members: 2 });

  expect((await send(team.owner, "resend", expired)).body.code).toBe("member_limit_reached");
  expect((await send(team.owner, "resend", [expired[1]])).status).toBe(200);

  const sparing = team.owner.on(startApp({ MAIL_PER_RECIPIENT_PER_DAY: "1" }));
  const refused = await send(sparing, "resend", expired);

  expect(refused.body).toMatchObject({ code: "rate_limited", errors: [{ pointer: "/ids/1" }] });
  expect(Number(refused.headers.get("Retry-After"))).toBeGreaterThan(0);
});
