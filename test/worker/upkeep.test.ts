import { env } from "cloudflare:workers";
import { expect, test, vi } from "vitest";
import { days, freshEmail, heldQueue, minutes, startApp, travel } from "../support/app.ts";
import { loopbackEndpoint } from "../support/loopback.ts";
import { countOf, dumpDatabase, dumpKv, tablesHolding } from "../support/storage.ts";

const app = startApp();
const path = "/v1/organization/invitations";

// First, because the other tests leave events that are dated in the future.
test("retention deletes finished invitations and old events, and keeps live ones and members", async () => {
  const host = startApp({ INVITATION_RETENTION_DAYS: "10", EVENT_RETENTION_DAYS: "20" });
  const team = await host.createTeam();
  const every = "status=pending&status=accepted";

  await team.addMember();
  const live = await team.invite(freshEmail(), {
    expires_at: new Date(Date.now() + days(100)).toISOString(),
  });

  async function sweepAfter(count) {
    travel(days(count));
    await host.sweep();
  }

  await sweepAfter(9);
  expect(await team.invitations(every)).toHaveLength(2);

  await sweepAfter(2);
  expect(await team.invitations(every)).toMatchObject([{ id: live.id }]);
  expect(await team.events()).not.toEqual([]);

  await sweepAfter(10);
  expect(await team.events()).toEqual([]);
  expect(await team.members()).toHaveLength(2);
});

test("no token, key, code or secret is in D1, KV, the queues or the logs after a full flow", async () => {
  const logs = ["info", "warn", "error", "log"].map((level) => vi.spyOn(console, level));
  const queues = { MAIL_QUEUE: heldQueue(), WEBHOOK_QUEUE: heldQueue() };
  const host = startApp(queues);
  const once = { "Idempotency-Key": "once" };

  const team = await host.createTeam();
  const hook = (
    await team.owner.post("/v1/organization/webhooks", { url: loopbackEndpoint().url }, once)
  ).body;
  const key = (await team.owner.post("/v1/api-keys", { name: "Backend" }, once)).body.key;
  const link = (await team.owner.post("/v1/organization/invite-links", { role: "member" }, once))
    .body;
  const first = (await host.bearer(key).post(path, { email: freshEmail(), role: "member" }, once))
    .body;
  const resent = (await team.owner.post(`${path}/${first.id}/resend`, {}, once)).body;
  const [{ invitation: inBulk }] = (
    await team.owner.post(`${path}/bulk`, { invitations: [{ email: freshEmail() }] }, once)
  ).body.items;

  const jobs = Object.values(queues).flatMap((queue) => queue.take());
  await host.consume(jobs);

  const invitee = await host.signIn(first.email);
  await host.anonymous.get(resent.invitation_url);
  await host.anonymous.get(`/api/invitations/${resent.token}`);
  await invitee.post("/v1/invitations/accept", { token: resent.token });
  const code = await host.mailedCode(inBulk.email);

  const copies = [
    JSON.stringify(await dumpDatabase()),
    await dumpKv(),
    JSON.stringify(jobs),
    JSON.stringify(logs.map(({ mock }) => mock.calls)),
  ];
  const secrets = [
    team.owner.token,
    invitee.token,
    key.slice(-43),
    hook.secret.slice(6),
    link.token,
    first.token,
    resent.token,
    inBulk.token,
  ];

  expect(copies.map((copy) => copy.length > 100)).toEqual([true, true, true, true]);
  expect(copies[0]).toContain(first.id);

  for (const copy of copies) {
    for (const secret of secrets) expect(copy).not.toContain(secret);
    expect(copy).not.toMatch(new RegExp(`(?<!\\d)${code}(?!\\d)`));
  }

  expect(copies[3]).not.toContain("@example.com");
});

test("the sweep marks expirations in chunks, once each, even when two sweeps overlap", async () => {
  const team = await app.createTeam();
  const rows = (count) =>
    Array.from({ length: count }, () => ({ email: freshEmail(), send_email: false }));

  for (const count of [1000, 1000, 100])
    await team.owner.post(`${path}/bulk`, { invitations: rows(count) });

  travel(days(6));
  const young = await team.invite();
  travel(days(1));
  await Promise.all([app.sweep(), app.sweep()]);

  expect(
    await countOf("invitations where organization_id = ? and status = 'expired'", team.id),
  ).toBe(2100);
  expect(
    await countOf("events where organization_id = ? and type = 'invitation.expired'", team.id),
  ).toBe(2100);
  expect(await team.invitations()).toMatchObject([{ id: young.id }]);
  expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(1);
});

test("the sweep queues mail whose message was lost", async () => {
  const team = await startApp({ MAIL_QUEUE: heldQueue() }).createTeam();
  const { email, token } = await team.invite();

  travel(minutes(2));
  await app.sweep();

  expect((await app.mailFor(email))[0].text).toContain(token);
});

test("the sweep purges spent codes, sessions, receipts and budgets, and nothing in use", async () => {
  const counts = () =>
    Promise.all(
      ["sign_in_codes", "sessions", "receipts", "mail_budgets"].map((table) => countOf(table)),
    );

  async function useEach() {
    const team = await app.createTeam();
    await team.owner.post("/v1/api-keys", { name: "Backend" }, { "Idempotency-Key": "once" });
    await app.mailedCode(team.owner.email);
  }

  await useEach();
  travel(days(31));
  await useEach();
  await app.sweep();

  expect(await counts()).toEqual([1, 1, 1, 1]);
});

test("a deleted organization's rows go with the next sweep", async () => {
  const team = await app.createTeam();
  const body = { email: freshEmail(), role: "member" };
  const { id } = (await team.owner.post(path, body, { "Idempotency-Key": "once" })).body;

  await app.mailFor(body.email);
  await team.owner.post("/v1/organization/invite-links", { role: "member" });
  await team.owner.delete(`/v1/organization/members/${(await team.addMember()).id}`);
  await team.owner.post("/v1/organization/webhooks", { url: loopbackEndpoint().url });
  await team.owner.post(`${path}/${id}/resend`, { send_email: false });
  await team.createKey();

  expect(await tablesHolding(team.id)).toEqual(
    expect.arrayContaining(["outbox", "mail_budgets", "receipts", "removals", "replaced_tokens"]),
  );

  await team.owner.delete("/v1/organization");
  await app.sweep();

  // The staff log keeps the fact that it was deleted.
  expect(await tablesHolding(team.id)).toEqual(["events"]);
  expect(await countOf("events where organization_id = ?", team.id)).toBe(0);
});

test("staff erase a person by address, but not an organization's only owner", async () => {
  const [team, other] = [await app.createTeam(), await app.createTeam()];
  const [person, staff] = [await team.addMember("admin"), await team.actAsStaff()];
  const erase = (email) => staff.post("/v1/staff/erasures", { email });

  await person.patch("/v1/me", { name: "Forget Me" });
  await person.post(path, { email: freshEmail(), role: "admin" }, { "Idempotency-Key": "theirs" });
  await other.owner.post(
    path,
    { email: person.email.toUpperCase(), role: "member" },
    { "Idempotency-Key": "to them" },
  );
  const key = await team.createKey({}, person);

  expect((await erase(team.owner.email)).body.code).toBe("last_owner");
  expect((await erase(person.email)).status).toBe(204);

  expect([await tablesHolding(person.email), await tablesHolding("Forget Me")]).toEqual([[], []]);
  expect([(await person.get("/v1/me")).status, (await key.get("/v1/me")).status]).toEqual([
    401, 401,
  ]);

  for (const { owner } of [team, other]) {
    expect((await owner.get("/v1/organization/usage")).body).toMatchObject({
      members: 1,
      pending_invitations: 0,
    });
  }

  expect((await team.events("member.removed"))[0].data).toMatchObject({
    user_id: person.id,
    email: null,
  });
  expect((await staff.get("/v1/staff/events")).body.items[0].type).toBe("staff.person_erased");
});

// Last, because it leaves the file's stored values sealed with another key.
test("after a rotation of SECRET_KEYS and a sweep, the old key can go", async () => {
  const newKey = "a-newer-key-of-at-least-32-characters";
  const [during, after] = [
    startApp({ SECRET_KEYS: `${newKey},${env.SECRET_KEYS}` }),
    startApp({ SECRET_KEYS: newKey }),
  ];

  const [team, person, email] = [await app.createTeam(), await app.signIn(), freshEmail()];
  const { token } = await team.invite(person.email, { send_email: false });
  const code = await app.mailedCode(email);
  const ownList = async (host) => (await person.on(host).get("/v1/me/invitations")).body;

  expect((await ownList(after)).detail).toContain("SECRET_KEYS");
  expect((await ownList(during)).items).toMatchObject([{ token }]);
  expect((await during.anonymous.post("/v1/auth/sessions", { email, code })).status).toBe(201);

  await during.sweep();
  expect((await ownList(after)).items).toMatchObject([{ token }]);
});
