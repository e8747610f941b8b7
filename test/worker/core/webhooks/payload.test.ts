import { Validator } from "@cfworker/json-schema";
import { expect, test } from "vitest";
import { z } from "zod";
import { webhookPayloads } from "../../../../src/api/v1/objects/payload.ts";
import { UsherVerificationError, verifyWebhook } from "../../../../src/client/index.ts";
import { days, freshEmail, minutes, travel } from "../../../support/app.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { countOf } from "../../../support/storage.ts";
import { app, deliver, listening } from "../../../support/webhooks.ts";

const members = "/v1/organization/members";
const asRequest = ({ body, headers }) =>
  new Request("http://app", { method: "POST", body, headers });

async function hearingAll() {
  const receiver = loopbackEndpoint();
  const { id, secret } = (await app.backend.post("/v1/staff/webhooks", { url: receiver.url })).body;

  return async () => {
    await deliver();
    await app.backend.delete(`/v1/staff/webhooks/${id}`);

    const events = (await receiver.received()).map((request) =>
      verifyWebhook(asRequest(request), secret),
    );

    return (await Promise.all(events)).sort((one, other) => one.sequence - other.sequence);
  };
}

test("an organization's life arrives in sequence, with the app's ids, as documented and as the feed has it", async () => {
  const heard = await hearingAll();
  const [ana, ben] = [await app.appUser(), await app.appUser()];
  const start = (await app.backend.get("/v1/events?page_size=1000")).body.next_after;
  const there = app.backend.with({ "X-Organization-Id": "ext:7" });

  await app.backend.post("/v1/organizations", {
    name: "Acme",
    external_id: "7",
    owner_id: ana.ref,
  });
  await there.patch("/v1/organization", { slug: "renamed" });

  const { token } = (
    await there.post("/v1/organization/invitations", { email: ben.email, role: "member" })
  ).body;

  await ben.post("/v1/invitations/accept", { token });
  await there.patch(`${members}/${ben.ref}`, { role: "admin", metadata: { a: 1 } });
  await app.backend.post("/v1/users", {
    external_id: ben.external_id,
    email: freshEmail(),
    name: "Ben",
  });
  await there.delete(`${members}/${ben.ref}`);
  await deliver();

  const feed = (await app.backend.get(`/v1/events?after=${start}`)).body.items;

  await there.delete("/v1/organization");

  const events = await heard();

  expect(
    events.map(({ type, data }) => [type, data.organization_external_id, data.external_id]),
  ).toEqual([
    ["organization.created", "7", "7"],
    ["member.added", "7", ana.external_id],
    ["organization.updated", "7", "7"],
    ["invitation.created", "7", undefined],
    ["invitation.accepted", "7", undefined],
    ["member.added", "7", ben.external_id],
    ["member.updated", "7", ben.external_id],
    ["member.role_changed", "7", ben.external_id],
    ["user.updated", null, ben.external_id],
    ["member.removed", "7", ben.external_id],
    ["organization.deleted", "7", "7"],
  ]);
  expect(events[2].data.slug).toBe("renamed");
  expect(feed).toMatchObject(events.slice(0, -1));

  for (const event of events) {
    const { schema } = webhookPayloads().find(({ type }) => type === event.type);

    expect(new Validator(z.toJSONSchema(schema)).validate(event).errors, event.type).toEqual([]);
  }
});

test("a tenant hears of its own members' changes, and of nobody else's", async () => {
  const { team, verified } = await listening({ events: ["user.updated"] });
  const member = await team.addMember();

  await member.patch("/v1/me", { name: "Member" });
  await (await app.signIn()).patch("/v1/me", { name: "Stranger" });
  await deliver();

  expect((await verified()).map(({ data }) => data.name)).toEqual(["Member"]);
});

test("a tenant's endpoint outlives the purge until it has heard of the deletion", async () => {
  const { team, receiver, endpoint, verified } = await listening();

  await receiver.replyWith({ status: 500 });
  await team.owner.delete("/v1/organization");
  await deliver();
  await app.sweep();

  expect(await countOf("organizations where id = ?", team.id)).toBe(0);

  await receiver.replyWith({ status: 200 });
  travel(minutes(2));
  await app.sweep();
  await deliver();

  expect((await verified()).map(({ type }) => type)).toEqual([
    "organization.deleted",
    "organization.deleted",
  ]);
  expect(await countOf("webhooks where id = ?", endpoint.id)).toBe(0);
  expect(await countOf("webhook_deliveries where webhook_id = ?", endpoint.id)).toBe(0);
});

test("the client's verifier refuses another body, another secret and an old request", async () => {
  const { team, receiver, endpoint } = await listening();

  await team.invite();
  await deliver();

  const [request] = await receiver.received();
  const refuses = (changed, secret = endpoint.secret) =>
    expect(verifyWebhook(asRequest({ ...request, ...changed }), secret)).rejects.toThrow(
      UsherVerificationError,
    );

  await refuses({ body: request.body.replace("member", "owner") });
  await refuses({ headers: {} });
  await refuses({}, `whsec_${btoa("x".repeat(32))}`);
  travel(minutes(6));
  await refuses({});
});

test("the feed pages, and its sequence is never used twice, after a purge or past retention", async () => {
  const newest = async () => (await app.backend.get("/v1/events?page_size=1000")).body.next_after;
  const first = (await app.backend.get("/v1/events?page_size=2")).body;
  const second = (await app.backend.get(`/v1/events?page_size=2&after=${first.next_after}`)).body;
  const team = await app.createTeam();

  expect([first.has_more, second.items[0].sequence > first.items[1].sequence]).toEqual([
    true,
    true,
  ]);

  await team.createKey();
  await team.owner.delete("/v1/organization");

  const beforePurge = await newest();

  await app.sweep();
  expect(await newest()).toBeGreaterThan(beforePurge);

  travel(days(400));
  await app.sweep();
  await app.sweep();
  expect(await newest()).toBeGreaterThan(beforePurge);
});
