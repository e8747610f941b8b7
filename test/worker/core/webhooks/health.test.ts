import { expect, test } from "vitest";
import { days, freshEmail, heldQueue, minutes, startApp, travel } from "../../../support/app.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { browserOf } from "../../../support/pages.ts";

const path = "/v1/organization/webhooks";
const queue = heldQueue();
const app = startApp({ WEBHOOK_QUEUE: queue });

const deliver = () => app.consume(queue.take(), "usher-webhooks");

async function failingEndpoint() {
  const team = await app.createTeam();
  const receiver = loopbackEndpoint();
  const { id } = (await team.owner.post(path, { url: receiver.url })).body;

  async function fire() {
    await team.invite(freshEmail(), { send_email: false });
    await deliver();

    return (await team.owner.get(`${path}/${id}`)).body;
  }

  await receiver.replyWith({ status: 500 });

  return { team, receiver, id, fire };
}

test("an endpoint shows as failing until its next success", async () => {
  const { team, receiver, fire } = await failingEndpoint();

  expect((await fire()).failing_since).toEqual(expect.any(String));
  expect(
    (await browserOf(app, team.owner).open(`/dashboard/${team.slug}/webhooks`)).text,
  ).toContain("Failing");

  await receiver.replyWith({ status: 200 });
  expect((await fire()).failing_since).toBeNull();
});

test("after five days of failing it is disabled, with an event, and enabling it starts afresh", async () => {
  const { team, id, fire } = await failingEndpoint();
  const { failing_since } = await fire();

  travel(days(4));
  expect(await fire()).toMatchObject({ enabled: true, failing_since });

  travel(days(1));
  expect(await fire()).toMatchObject({ enabled: false, failing_since });
  expect(await team.events("webhook.updated")).toMatchObject([
    { actor: null, data: { webhook_id: id, reason: "kept_failing" } },
  ]);

  await team.owner.patch(`${path}/${id}`, { enabled: true });
  expect((await fire()).enabled).toBe(true);
});

test("a retry that waits is not sent once the organization is deleted", async () => {
  const { team, receiver } = await failingEndpoint();

  await team.invite();

  const jobs = queue.take();
  await app.consume(jobs, "usher-webhooks");
  await team.owner.delete("/v1/organization");
  travel(minutes(1));
  await app.consume(jobs, "usher-webhooks");

  expect(await receiver.received()).toHaveLength(1);
});
