import { expect, test, vi } from "vitest";
import { freshEmail, heldQueue, startApp } from "../../support/app.ts";
import { loopbackEndpoint } from "../../support/loopback.ts";
import { dumpDatabase, dumpKv } from "../../support/storage.ts";

const path = "/v1/organization/invitations";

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
