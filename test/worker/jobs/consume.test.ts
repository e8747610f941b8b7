import { env } from "cloudflare:workers";
import fc from "fast-check";
import { expect, test } from "vitest";
import { freshEmail, meteredDatabase, minutes, travel } from "../../support/app.ts";
import { mailRig } from "../../support/providers/rig.ts";

const slow = { timeout: 600_000 };

/** Gives the choices in a seeded order, round and round. */
function seeded(seed, choices) {
  const sequence = fc.sample(fc.noBias(fc.constantFrom(...choices)), { seed, numRuns: 997 });
  let next = 0;

  return () => sequence[next++ % sequence.length];
}

test(
  "200 invitations through a failing provider and a failing queue make one working mail each",
  slow,
  async () => {
    const rig = await mailRig();
    const providerFault = seeded(1, [
      "down",
      "throttled",
      "lost",
      "unanswered",
      null,
      null,
      null,
      null,
    ]);
    const queueFault = seeded(2, ["refused", "doubled", "doubled", null, null]);
    const injected = new Set();

    const noting = (next) => () => {
      const fault = next();
      if (fault) injected.add(fault);

      return fault;
    };

    rig.consumers = 3;
    rig.provider.fault = noting(providerFault);

    rig.queues.mail.copies = () => {
      const fault = noting(queueFault)();
      if (fault === "refused") throw new Error("The queue is unavailable.");

      return fault === "doubled" ? 2 : 1;
    };

    const invitations = [];
    for (let count = 0; count < 200; count++) invitations.push(await rig.invite());

    // From here the queue only duplicates, or no sweep's large batch would ever get through.
    rig.queues.mail.copies = seeded(3, [0, 1, 2]);

    for (let round = 0; round < 40; round++) {
      await rig.pass(minutes(10));
      if ((await rig.team.invitations("delivery.status=queued")).length === 0) break;
    }

    expect([...injected].sort()).toEqual([
      "doubled",
      "down",
      "lost",
      "refused",
      "throttled",
      "unanswered",
    ]);
    expect(rig.provider.inbox).toHaveLength(200);
    expect(await rig.team.invitations("delivery.status=sent")).toHaveLength(200);

    for (const { id, email } of invitations) {
      const [mail, ...others] = rig.provider.mailsTo(email);
      const token = /\/invitations\/(\w{32})/.exec(mail.text)[1];

      expect(others).toEqual([]);
      expect(
        (await rig.app.anonymous.post("/v1/invitations/lookup", { token })).body,
      ).toMatchObject({ id, status: "pending" });
    }
  },
);

test(
  "1,000 drain through two requests a second, and a sign-in code goes ahead of them",
  slow,
  async () => {
    const rig = await mailRig();
    const { provider } = rig;
    const signingIn = freshEmail();
    let askedAt = null;

    provider.fault = () => {
      const inLastSecond = provider.inbox.slice(-2).filter(({ at }) => at > Date.now() - 1000);

      return inLastSecond.length === 2 ? "throttled" : undefined;
    };

    // At the worst moment: the second's two requests are spent, and the bulk is waiting for the next.
    scheduler.wait.mockImplementation(async (pause) => {
      const wakeAt = Date.now() + pause;

      if (provider.inbox.length === 100 && !askedAt) {
        askedAt = Date.now();
        await rig.app.anonymous.post("/v1/auth/codes", { email: signingIn });
        await rig.queues.code.consumeDue(rig.app.bindings);

        expect(Date.now()).toBeLessThan(wakeAt);
      }

      travel(wakeAt - Date.now());
    });

    const start = Date.now();
    const emails = await rig.inviteMany(1000);
    await rig.drain();

    expect(provider.inbox.map(({ to }) => to).sort()).toEqual([...emails, signingIn].sort());
    expect(provider.inbox[100]).toMatchObject({ to: signingIn, at: askedAt + 1000 });
    expect(rig.queues.mail.deadLetters).toEqual([]);

    // The provider's own limit allows no less than 500 seconds.
    expect(Date.now() - start).toBeLessThan(minutes(10));
  },
);

test("the rows read to send a mail, or to remind of one, do not grow with the other invitations", async () => {
  const database = meteredDatabase();
  const rig = await mailRig("resend", { DB: database.binding });

  await rig.owner.patch("/v1/organization", { reminder_interval_days: 1 });
  await rig.invite();

  const sending = await database.measure(() => rig.consumeDue());

  travel(minutes(60));
  await rig.inviteMany(150);
  await rig.drain();
  await rig.invite();

  expect((await database.measure(() => rig.consumeDue())).rowsRead).toBeLessThan(
    sending.rowsRead + 10,
  );
  expect(sending.rowsRead).toBeLessThan(100);

  // The same sweep would purge the spent budgets of the tests above.
  await env.DB.prepare("delete from mail_budgets").run();
  travel(minutes(23 * 60));

  expect((await database.measure(() => rig.pass(1))).rowsRead).toBeLessThan(200);
  expect(rig.provider.inbox.at(-1).subject).toContain("Reminder");
});
