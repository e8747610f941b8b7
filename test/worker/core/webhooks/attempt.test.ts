import { expect, test } from "vitest";
import { days, minutes, startApp, travel } from "../../../support/app.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { app, deliver, listening, path, queue } from "../../../support/webhooks.ts";

test("through the real queue, a slow endpoint holds up no mail", async () => {
  const real = startApp();
  const { team, receiver, log } = await listening({}, real);
  await receiver.replyWith({ hold: true });

  await team.invite();
  await expect.poll(receiver.received, { timeout: 30_000 }).toHaveLength(1);
  await real.mailFor((await team.invite()).email);

  expect((await log()).map(({ attempts }) => attempts)).toEqual([[], []]);

  await receiver.replyWith({ status: 200 });
  await expect
    .poll(async () => (await log()).map(({ status }) => status), { timeout: 30_000 })
    .toEqual(["succeeded", "succeeded"]);
});

test("a failing endpoint is tried ten times over days, under one id, and can then be replayed", async () => {
  const { team, receiver, endpoint, log } = await listening();
  await receiver.replyWith({ status: 500 });
  await team.invite();

  const [job] = queue.take();
  const startedAt = Date.now();

  for (let attempt = 0; attempt < 10; attempt++) {
    const [delivery] = await log();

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
