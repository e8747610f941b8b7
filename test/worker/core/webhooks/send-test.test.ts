import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { freshEmail } from "../../../support/app.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { app, deliver, listening, path } from "../../../support/webhooks.ts";

test("a test event reaches that endpoint alone, signed, and the log has the same payload", async () => {
  const { team, endpoint, verified } = await listening({ events: ["member.removed"] });
  const bystander = loopbackEndpoint();

  await team.owner.post(path, { url: bystander.url });

  const { id } = (await team.owner.post(`${path}/${endpoint.id}/test`)).body;

  await deliver();

  const events = await verified();
  const logged = (await team.owner.get(`${path}/${endpoint.id}/deliveries/${id}`)).body;

  expect(events).toMatchObject([
    { type: "webhook.tested", data: { organization_id: team.id, webhook_id: endpoint.id } },
  ]);
  expect([logged.status, logged.payload]).toEqual(["succeeded", events[0]]);
  expect(await bystander.received()).toEqual([]);
});

test("a delivery is not shown under another endpoint", async () => {
  const [ours, theirs] = [await listening(), await listening()];
  const { id } = (await theirs.team.owner.post(`${path}/${theirs.endpoint.id}/test`)).body;

  expect((await ours.team.owner.get(`${path}/${ours.endpoint.id}/deliveries/${id}`)).status).toBe(
    404,
  );
});

test("a staff endpoint's test belongs to no organization", async () => {
  const staff = await app.signIn(freshEmail("staff", "staff.example"));
  const receiver = loopbackEndpoint();
  const { id, secret } = (await staff.post("/v1/staff/webhooks", { url: receiver.url })).body;

  await staff.post(`/v1/staff/webhooks/${id}/test`);
  await deliver();

  const [{ body, headers }] = await receiver.received();

  expect(new Webhook(secret).verify(body, headers)).toMatchObject({
    type: "webhook.tested",
    data: { organization_id: null, actor_id: staff.id },
  });
});
