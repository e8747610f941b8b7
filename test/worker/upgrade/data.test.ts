import { Webhook } from "standardwebhooks";
import { beforeEach, describe, expect, test } from "vitest";
import { days, minutes, travel } from "../../support/app.ts";
import { rowsOf } from "./migrate.ts";
import known from "./release/known.json";
import reads from "./release/reads.json";
import { upgradedApp } from "./upgraded-app.ts";

const path = "/v1/organization/invitations";
const { invitations, links, webhooks } = known;

let app = null;

beforeEach(async () => {
  app = await upgradedApp();
});

const itemsAt = async (listPath) => (await app.as("owner").get(listPath)).body.items;

/** A page token is opaque, so only its presence has to stay. */
function withAnyPageToken(reply) {
  return JSON.parse(JSON.stringify(reply), (name, value) =>
    name.endsWith("page_token") && value ? expect.any(String) : value,
  );
}

test("the migrations leave no row without its parent", async () => {
  expect(await rowsOf("pragma foreign_key_check")).toEqual([]);
});

test("each read holds all that the release's reply did, and its page tokens still lead on", async () => {
  for (const { as, path, reply } of reads) {
    expect.soft((await app.as(as).get(path)).body, path).toMatchObject(withAnyPageToken(reply));
  }
});

describe("credentials", () => {
  test("sessions and keys have the rights that they had", async () => {
    for (const [name, asked, status] of [
      ["owner", path, 200],
      ["adminKey", path, 200],
      ["viewerKey", "/v1/organization/members", 200],
      ["viewerKey", path, 403],
      ["revokedKey", "/v1/organization", 401],
      ["staff", "/v1/staff/mail", 200],
      ["staffKey", "/v1/staff/mail", 200],
      ["adminKey", "/v1/staff/mail", 403],
    ]) {
      expect((await app.as(name).get(asked)).status, `${name} at ${asked}`).toBe(status);
    }
  });

  test("a session keeps the organization that it chose", async () => {
    expect((await app.as("admin").get("/v1/organization")).body.id).toBe(known.organizationId);
  });

  test("a mailed code signs in, once", async () => {
    const signIn = () => app.anonymous.post("/v1/auth/sessions", known.signInCode);

    expect((await signIn()).body.user.email).toBe(known.signInCode.email);
    expect((await signIn()).status).toBe(401);
  });

  test.each(known.identities)(
    "$subject is the same user, now and after a change of address",
    async ({ subject, email, name, userId }) => {
      for (const address of [email, `moved.${email}`]) {
        const person = await app.withJwt({ subject, email: address, name });

        expect((await person.get("/v1/me")).body).toMatchObject({
          user: { id: userId, email: address, name },
          organizations: [{ id: known.organizationId }],
        });
      }
    },
  );

  test("the next holder of an address that a user left is someone else", async () => {
    const { formerEmail, userId } = known.identities.find((each) => each.formerEmail);
    const { body } = await (await app.withJwt({ email: formerEmail })).get("/v1/me");

    expect(body.user.id).not.toBe(userId);
    expect(body.organizations).toEqual([]);
  });
});

describe("tokens", () => {
  async function accept({ email, token }) {
    return (await app.withJwt({ email })).post("/v1/invitations/accept", { token });
  }

  test("a live invitation admits, with its role and metadata", async () => {
    expect((await accept(invitations.live)).status).toBe(200);

    expect(await itemsAt("/v1/organization/members")).toContainEqual(
      expect.objectContaining({
        email: invitations.live.email,
        role: "admin",
        metadata: { seat: 7 },
      }),
    );
  });

  test.each([
    ["replaced", "invitation_replaced"],
    ["expired", "invitation_expired"],
    ["lapsed", "invitation_expired"],
    ["declined", "invitation_not_pending"],
    ["revoked", "invitation_not_pending"],
  ])("one that is %s is refused as %s", async (name, code) => {
    expect((await accept(invitations[name])).body.code).toBe(code);
  });

  test("an expired invitation can be sent again", async () => {
    const { body } = await app.as("owner").post(`${path}/${invitations.expired.id}/resend`, {});

    expect((await accept(body)).status).toBe(200);
  });

  test("a link admits until its uses run out, and never someone who was removed", async () => {
    const join = async (caller, token) =>
      (await caller.post("/v1/invite-links/join", { token })).status;
    const [first, second] = [
      await app.withJwt({ email: "first@example.com" }),
      await app.withJwt({ email: "second@example.com" }),
    ];

    expect(await join(app.as("removed"), links.live)).toBe(403);
    expect(await join(first, links.revoked)).toBe(409);
    expect(await join(first, links.live)).toBe(200);
    expect(await join(second, links.live)).toBe(409);
  });

  test("removing an admin ends the invitation and the key that they issued", async () => {
    const admin = (await app.as("admin").get("/v1/me")).body.user;

    await app.as("owner").delete(`/v1/organization/members/${admin.id}`);

    expect((await app.as("adminKey").get(path)).status).toBe(401);
    expect((await accept(invitations.byAdmin)).body.invitation_status).toBe("revoked");
    expect((await accept(invitations.live)).status).toBe(200);
  });
});

describe.each(known.receipts)("the idempotency key of $name", (receipt) => {
  const send = (body) =>
    app.as(receipt.as).post(receipt.path, body, { "Idempotency-Key": receipt.key });

  test("replays the first reply, and changes nothing", async () => {
    const eventsBefore = await rowsOf("select id from events");
    const { status, headers, body } = await send(receipt.body);

    expect(status).toBe(receipt.status);
    expect(body).toMatchObject(receipt.reply);
    expect(headers.get("Idempotent-Replayed")).toBe("true");
    expect(await rowsOf("select id from events")).toEqual(eventsBefore);
  });

  test("is refused for another request", async () => {
    const other = JSON.parse(JSON.stringify(receipt.body).replace(/"(email|name)":"/, "$&other"));

    expect((await send(other)).body.code).toBe("idempotency_key_reused");
  });
});

describe("unfinished work", () => {
  const waiting = [invitations.held, invitations.queued];

  async function sweepAfter(duration) {
    travel(duration);
    await app.sweep();
    await app.consumeQueued();
  }

  test("the release's queue messages are understood", async () => {
    await app.consume(known.jobs);

    expect(app.provider.mailsTo(invitations.queued.email)).toHaveLength(1);
    expect(app.provider.mailsTo(known.queuedCodeEmail)).toHaveLength(1);
    expect(app.posts.map(({ url }) => url)).toEqual([webhooks.rotated.url]);
  });

  test("queued and held mail goes once, with its own link, and nothing that was sent goes again", async () => {
    await sweepAfter(minutes(5));
    await sweepAfter(minutes(30));

    expect(app.provider.inbox.map(({ to }) => to).sort()).toEqual([
      ...waiting.map(({ email }) => email),
      known.queuedCodeEmail,
    ]);

    for (const { email, token } of waiting)
      expect(app.provider.mailsTo(email)[0].text).toContain(token);
  });

  test("a reminder comes when it is due, with the same link", async () => {
    await sweepAfter(days(3));

    expect(app.provider.mailsTo(invitations.byAdmin.email)).toMatchObject([
      { text: expect.stringContaining(invitations.byAdmin.token) },
    ]);
  });

  test("pending deliveries are signed with the rotated secret and the one before it", async () => {
    await sweepAfter(minutes(5));

    for (const secret of [webhooks.rotated.secret, webhooks.rotated.previousSecret]) {
      const events = app.posts.map(({ body, headers }) =>
        new Webhook(secret).verify(body, headers),
      );

      expect(events.map(({ type, data }) => [type, data.invitation_id]).sort()).toEqual(
        waiting.map(({ id }) => ["invitation.created", id]).sort(),
      );
    }
  });

  test("a staff endpoint hears of a new event, under its secret", async () => {
    const newcomer = await app.withJwt({ email: "first@example.com" });

    await newcomer.post("/v1/invite-links/join", { token: links.live });
    await app.consumeQueued();

    const { body, headers } = app.posts.find(({ url }) => url === webhooks.staff.url);

    expect(new Webhook(webhooks.staff.secret).verify(body, headers).type).toBe("member.added");
  });

  test("a suppressed address still gets no mail", async () => {
    const invitation = { email: known.suppressedEmail, role: "member" };

    expect((await app.as("owner").post(path, invitation)).body.delivery.status).toBe("failed");
  });

  test("the sweep purges the organization that was deleted, and no other", async () => {
    await sweepAfter(days(2));

    expect(await rowsOf("select slug from organizations order by slug")).toEqual(
      ["acme", "globex", "initech", "support"].map((slug) => ({ slug })),
    );
  });
});
