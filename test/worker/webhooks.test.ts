import { Webhook } from "standardwebhooks";
import { describe, expect, test } from "vitest";
import deployedWorker from "../../src/index.ts";
import { days, freshEmail, heldQueue, minutes, startApp, travel } from "../support/app.ts";
import { loopbackEndpoint } from "../support/loopback.ts";

const path = "/v1/organization/webhooks";
const queue = heldQueue();
const app = startApp({ WEBHOOK_QUEUE: queue });

const deliver = () => app.consume(queue.take(), "usher-webhooks");

async function listening(fields, host = app) {
  const team = await host.createTeam();
  const receiver = loopbackEndpoint();
  const endpoint = (await team.owner.post(path, { url: receiver.url, ...fields })).body;

  const log = async () => (await team.owner.get(`${path}/${endpoint.id}/deliveries`)).body.items;
  const verified = async (secret = endpoint.secret) =>
    (await receiver.received()).map(({ body, headers }) =>
      new Webhook(secret).verify(body, headers),
    );

  return { team, receiver, endpoint, log, verified };
}

test("through the real queue, a slow endpoint holds up no mail", async () => {
  const real = startApp();
  const { team, receiver, log } = await listening({}, real);
  await receiver.replyWith({ hold: true });

  await team.invite();
  await expect.poll(receiver.received, { timeout: 10_000 }).toHaveLength(1);
  await real.mailFor((await team.invite()).email);

  expect((await log()).map(({ attempts }) => attempts)).toEqual([[], []]);

  await receiver.replyWith({ status: 200 });
  await expect
    .poll(async () => (await log()).map(({ status }) => status), { timeout: 30_000 })
    .toEqual(["succeeded", "succeeded"]);
});

test("every change arrives signed, with no token, and only from its own organization", async () => {
  const { team, verified, receiver } = await listening();
  const [joiner, decliner] = [await app.signIn(), await app.signIn()];
  const invitations = "/v1/organization/invitations";

  await (await app.createTeam()).invite();

  const accepted = await team.invite(joiner.email, { metadata: { team: "design" } });
  await joiner.post(`${invitations}/${accepted.id}/accept`);
  await decliner.post(`${invitations}/${(await team.invite(decliner.email)).id}/decline`);
  await team.owner.delete(`${invitations}/${(await team.invite()).id}`);
  await team.owner.post(`${invitations}/${(await team.invite()).id}/resend`);
  await team.owner.patch(`/v1/organization/members/${joiner.id}`, { role: "admin" });
  await team.owner.delete(`/v1/organization/members/${joiner.id}`);

  travel(days(7));
  await app.sweep();
  await deliver();

  const events = await verified();

  expect(events.map(({ type }) => type).sort()).toEqual([
    "invitation.accepted",
    ...Array(4).fill("invitation.created"),
    "invitation.declined",
    "invitation.expired",
    "invitation.resent",
    "invitation.revoked",
    "member.added",
    "member.removed",
    "member.role_changed",
  ]);

  expect(events.find(({ type }) => type === "member.added").data).toMatchObject({
    organization_id: team.id,
    user_id: joiner.id,
    email: joiner.email,
    role: "member",
    metadata: { team: "design" },
  });

  expect(JSON.stringify(await receiver.received())).not.toContain(accepted.token);
});

test("an endpoint hears only the types it chose, and a staff endpoint hears every organization", async () => {
  const { team, verified } = await listening({ events: ["member.added"] });
  const [other, everything, staff] = [
    await app.createTeam(),
    loopbackEndpoint(),
    await team.actAsStaff(),
  ];
  const { id } = (
    await staff.post("/v1/staff/webhooks", { url: everything.url, events: ["invitation.created"] })
  ).body;

  await team.addMember();
  await other.invite();
  await deliver();

  expect(await verified()).toMatchObject([{ type: "member.added" }]);
  expect(
    (await everything.received()).map(({ body }) => JSON.parse(body).data.organization_id).sort(),
  ).toEqual([team.id, other.id]);
  expect((await team.owner.get(`${path}/${id}`)).status).toBe(404);
  expect((await staff.delete(`/v1/staff/webhooks/${id}`)).status).toBe(204);
});

test("a failing endpoint is tried ten times over days, under one id, and can then be replayed", async () => {
  const { team, receiver, endpoint, log } = await listening();
  await receiver.replyWith({ status: 500 });
  await team.invite();

  const [job] = queue.take();
  const startedAt = Date.now();

  for (let [delivery] = await log(); delivery.status === "pending"; [delivery] = await log()) {
    travel(Math.max(Date.parse(delivery.next_attempt_at) - Date.now(), 0));
    await app.consume([job, job], "usher-webhooks");
  }

  const [failed] = await log();
  expect(failed).toMatchObject({ status: "failed", attempts: Array(10).fill({ status: 500 }) });
  expect(Date.now() - startedAt).toBeGreaterThan(days(3));

  await receiver.replyWith({ status: 204 });
  await team.owner.post(`${path}/${endpoint.id}/deliveries/${failed.id}/replay`);
  await deliver();

  expect((await log())[0].status).toBe("succeeded");
  expect((await receiver.received()).map(({ headers }) => headers["webhook-id"])).toEqual(
    Array(11).fill(failed.event_id),
  );
});

test("a lost queue message is made good by the sweep", async () => {
  const { team, verified } = await listening();
  await team.invite();
  queue.take();

  travel(minutes(2));
  await app.sweep();
  await deliver();

  expect(await verified()).toHaveLength(1);
});

test("a redirect is not followed, Retry-After is honoured, and 410 disables the endpoint", async () => {
  const { team, receiver, endpoint, log } = await listening();
  const elsewhere = loopbackEndpoint();

  async function attemptWith(reply) {
    await receiver.replyWith(reply);
    await team.invite();
    await deliver();

    return (await log())[0];
  }

  expect(await attemptWith({ status: 307, headers: { Location: elsewhere.url } })).toMatchObject({
    status: "pending",
    attempts: [{ status: 307 }],
  });
  expect(await elsewhere.received()).toEqual([]);

  const slowed = await attemptWith({ status: 429, headers: { "Retry-After": "600" } });
  expect(Date.parse(slowed.next_attempt_at) - Date.parse(slowed.attempts[0].at)).toBe(minutes(10));

  expect((await attemptWith({ status: 410 })).status).toBe("failed");
  expect((await team.owner.get(`${path}/${endpoint.id}`)).body.enabled).toBe(false);
  expect(await team.events("webhook.updated")).toMatchObject([
    { actor: null, data: { reason: "endpoint_gone" } },
  ]);
});

test("after a rotation both secrets verify for a day, and then only the new one", async () => {
  const { team, receiver, endpoint } = await listening();
  const { secret } = (await team.owner.post(`${path}/${endpoint.id}/rotate-secret`)).body;

  async function verifiersOfNext() {
    await team.invite();
    await deliver();
    const { body, headers } = (await receiver.received()).at(-1);

    return [endpoint.secret, secret].map(
      (candidate) => () => new Webhook(candidate).verify(body, headers),
    );
  }

  for (const verify of await verifiersOfNext()) expect(verify).not.toThrow();

  travel(days(1));
  const [withOld, withNew] = await verifiersOfNext();

  expect(withOld).toThrow();
  expect(withNew).not.toThrow();
  expect((await team.owner.get(path)).text).not.toContain("whsec_");
});

// These endpoints are disabled and their organizations have no events, so nothing connects.
describe("deployed, an endpoint's URL", () => {
  const mail = {
    MAIL_PROVIDER: "resend",
    MAIL_FROM: freshEmail(),
    RESEND_API_KEY: "re_x",
    RESEND_BASE_URL: loopbackEndpoint().url,
  };
  const deployed = startApp({ ...mail, WEBHOOK_QUEUE: heldQueue() }, deployedWorker);

  test("must be public HTTPS, when it is added and when it is changed", async () => {
    const owner = (await app.createTeam()).owner.on(deployed);
    const { status, body } = await owner.post(path, {
      url: "https://hooks.example.com/usher",
      enabled: false,
    });

    const refused = [
      "http://hooks.example.com/",
      "ftp://hooks.example.com/",
      "https://user:secret@hooks.example.com/",
      "https://localhost/",
      "https://app.localhost./",
      "https://intranet/",
      "https://db.internal/",
      "https://127.0.0.1/",
      "https://2130706433/",
      "https://0x7f.1/",
      "https://10.0.0.1/",
      "https://[::1]/",
      "https://[::ffff:127.0.0.1]/",
    ];

    expect(status).toBe(201);

    for (const url of refused) {
      expect((await owner.post(path, { url, enabled: false })).body.errors, url).toMatchObject([
        { pointer: "/url" },
      ]);
      expect((await owner.patch(`${path}/${body.id}`, { url })).status, url).toBe(400);
    }
  });
});
