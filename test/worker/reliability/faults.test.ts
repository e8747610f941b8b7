import { env } from "cloudflare:workers";
import { beforeAll, expect, test } from "vitest";
import { freshEmail, heldQueue, minutes, startApp, travel } from "../../support/app.ts";
import { loopbackEndpoint } from "../../support/loopback.ts";
import { query } from "../../support/storage.ts";

const mailQueue = heldQueue();
const webhookQueue = heldQueue();
const app = startApp({ MAIL_QUEUE: mailQueue, WEBHOOK_QUEUE: webhookQueue });
const v1 = "/v1/organization";

const people = { backend: app.backend };

beforeAll(async () => {
  people.owner = await app.signIn();
  people.guest = await app.signIn();
});

/**
 * The real bindings, with the call at `position` failing: before it has any effect, or after, as
 * when a commit's reply is lost. KV never shows a write, like a location that has not seen it yet.
 */
function faultyApp(position, moment) {
  const calls = [];

  function wrap(name, message, perform) {
    return async (...args) => {
      const fails = calls.push(name) - 1 === position;
      const result = fails && moment === "before" ? undefined : await perform(...args);
      if (fails) throw new Error(message);

      return result;
    };
  }

  const queue = (held) => ({
    sendBatch: wrap("queue", "Queue send failed: Too Many Requests", held.sendBatch),
  });

  const host = startApp({
    DB: {
      prepare: (sql) => env.DB.prepare(sql),
      batch: wrap("D1", "D1_ERROR: Network connection lost.", (statements) =>
        env.DB.batch(statements),
      ),
    },
    KV: {
      get: wrap("KV", "KV GET failed: 503 Service Unavailable", async () => null),
      put: wrap("KV", "KV PUT failed: 429 Too Many Requests", (...args) => env.KV.put(...args)),
    },
    MAIL_QUEUE: queue(mailQueue),
    WEBHOOK_QUEUE: queue(webhookQueue),
  });

  return { host, calls };
}

const invite = async (owner, email, fields) =>
  (await owner.post(`${v1}/invitations`, { email, role: "member", send_email: false, ...fields }))
    .body;

const inviteTwo = async ({ owner, email }) => ({
  ids: [(await invite(owner, email)).id, (await invite(owner, freshEmail())).id],
});

const admit = async (owner) =>
  people.guest.post(`${v1}/invitations/${(await invite(owner, people.guest.email)).id}/accept`);

/** Each write: its event, whether it mails, what a retry may answer, and how to get ready to send it. */
const writes = {
  create: {
    event: "invitation.created",
    mails: true,
    ready: ({ email }) => ["POST", `${v1}/invitations`, { email, role: "member" }],
  },
  "create as Factify": {
    event: "invitation.created",
    mails: true,
    ready: ({ org, email }) => [
      "POST",
      `/v1beta/organizations/${org.id}/invites`,
      { email, idempotency_key: "retry" },
    ],
  },
  bulk: {
    event: "invitation.created",
    mails: true,
    ready: ({ email }) => ["POST", `${v1}/invitations/bulk`, { invitations: [{ email }] }],
  },
  resend: {
    event: "invitation.resent",
    mails: true,
    ready: async ({ owner, email }) => [
      "POST",
      `${v1}/invitations/${(await invite(owner, email)).id}/resend`,
      {},
    ],
  },
  revoke: {
    event: "invitation.revoked",
    alreadyDone: 409,
    ready: async ({ owner, email }) => [
      "DELETE",
      `${v1}/invitations/${(await invite(owner, email)).id}`,
    ],
  },
  "resend several": {
    event: ["invitation.resent", "invitation.resent"],
    mails: true,
    ready: async (scene) => ["POST", `${v1}/invitations/resend`, await inviteTwo(scene)],
  },
  "revoke several": {
    event: ["invitation.revoked", "invitation.revoked"],
    alreadyDone: 409,
    ready: async (scene) => ["POST", `${v1}/invitations/revoke`, await inviteTwo(scene)],
  },
  accept: {
    event: ["invitation.accepted", "member.added"],
    by: "guest",
    ready: async ({ owner }) => [
      "POST",
      `${v1}/invitations/${(await invite(owner, people.guest.email)).id}/accept`,
    ],
  },
  decline: {
    event: "invitation.declined",
    by: "guest",
    ready: async ({ owner }) => [
      "POST",
      `${v1}/invitations/${(await invite(owner, people.guest.email)).id}/decline`,
    ],
  },
  "join by link": {
    event: "member.added",
    by: "guest",
    ready: async ({ owner }) => [
      "POST",
      "/v1/invite-links/join",
      { token: (await owner.post(`${v1}/invite-links`, { role: "member" })).body.token },
    ],
  },
  "change a role": {
    event: "member.role_changed",
    ready: async ({ owner }) =>
      (await admit(owner)) && ["PATCH", `${v1}/members/${people.guest.id}`, { role: "admin" }],
  },
  "remove a member": {
    event: "member.removed",
    alreadyDone: 404,
    ready: async ({ owner }) =>
      (await admit(owner)) && ["DELETE", `${v1}/members/${people.guest.id}`],
  },
  "make an organization": {
    event: ["organization.created", "member.added"],
    ready: () => ["POST", "/v1/organizations", { name: "Another" }],
  },
  "add a member as the app": {
    event: "member.added",
    by: "backend",
    ready: () => ["POST", `${v1}/members`, { user_id: people.guest.id, role: "member" }],
  },
  "change a user": {
    event: "user.updated",
    by: "backend",
    ready: async ({ email }) => ["PATCH", `/v1/users/${(await app.appUser()).id}`, { email }],
  },
  import: {
    event: "organization.imported",
    by: "backend",
    ready: ({ org, email }) => [
      "POST",
      "/v1/imports",
      {
        organizations: [
          {
            external_id: org.id,
            name: "In",
            members: [{ external_id: org.id, email, role: "owner" }],
          },
        ],
      },
    ],
  },
  "make a key": {
    event: "api_key.created",
    ready: () => ["POST", "/v1/api-keys", { name: "Backend" }],
  },
  "make a link": {
    event: "invite_link.created",
    ready: () => ["POST", `${v1}/invite-links`, { role: "member" }],
  },
  "add a webhook": {
    event: "webhook.created",
    ready: () => ["POST", `${v1}/webhooks`, { url: loopbackEndpoint().url }],
  },
  "test a webhook": {
    event: "webhook.tested",
    ready: async ({ owner }) => [
      "POST",
      `${v1}/webhooks/${(await owner.get(`${v1}/webhooks`)).body.items[0].id}/test`,
    ],
  },
};

/** Sends the write through the fault, then again as a client would. Gives the calls that the first made. */
async function sendTwice({ event, mails, alreadyDone, by = "owner", ready }, position, moment) {
  const org = (await people.owner.post("/v1/organizations", { name: "Faults" })).body;
  const owner = people.owner.with({ "X-Organization-Id": org.id });
  const email = freshEmail();

  await owner.post(`${v1}/webhooks`, { url: loopbackEndpoint().url });

  const [method, path, fields] = await ready({ org, owner, email });
  const body = fields?.idempotency_key ? { ...fields, idempotency_key: org.id } : fields;
  const headers = { "X-Organization-Id": org.id, "Idempotency-Key": org.id };
  const send = (host) => people[by].on(host).send(method, path, body, headers);

  const { host, calls } = faultyApp(position, moment);
  const [{ seq }] = await query("select max(seq) as seq from events");
  const first = await send(host);
  const label = `${calls[position]} call ${position} failing ${moment}`;

  if (calls[position] === "D1") {
    expect([first.status, first.headers.get("Retry-After")], label).toEqual([
      path.startsWith("/v1beta") ? 500 : 503,
      "2",
    ]);
  } else {
    expect(first.status, label).toBeLessThan(300);
  }

  const retry = await send(app);

  expect(retry.status < 300 || retry.status === alreadyDone, label).toBe(true);

  const changes = await query("select type from events where seq > ?", seq);
  expect(
    changes.map(({ type }) => type),
    label,
  ).toEqual([event].flat());

  if (mails) {
    travel(minutes(2));
    await app.sweep();
    await app.consume(mailQueue.take());

    expect(await app.mailbox(email), label).toHaveLength(1);
  }

  return calls;
}

test.each(Object.keys(writes))(
  "%s, with a failure before and after each call, and then retried, makes one change",
  async (name) => {
    const calls = await sendTwice(writes[name], -1);
    expect(calls).toContain("D1");

    for (const position of calls.keys()) {
      for (const moment of ["before", "after"]) await sendTwice(writes[name], position, moment);
    }
  },
);
