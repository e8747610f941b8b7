import { describe, expect, test } from "vitest";
import {
  freshEmail,
  meteredDatabase,
  sortedStatusesOf,
  statusesOf,
  times,
} from "../../../support/app.ts";
import { mailRig } from "../../../support/providers/rig.ts";

describe("the route", () => {
  test("takes a provider's burst past the write limit, which refused requests still meet", async () => {
    const rig = await mailRig("resend", { RATE_LIMIT_WRITES_PER_MINUTE: "3" });
    const post = async (options) => {
      const { headers, body } = await rig.provider.event("delivered", { id: "any" }, options);

      return rig.postEvent({ headers: { ...headers, "CF-Connecting-IP": "192.0.2.7" }, body });
    };

    expect(sortedStatusesOf(await times(5, () => post({ forged: true })))).toEqual([
      401, 401, 401, 429, 429,
    ]);
    expect(statusesOf(await times(20, () => post()))).toEqual(Array(20).fill(200));
  });

  test("takes 2,000 events in one round trip, and one event without reading other mail", async () => {
    const database = meteredDatabase();
    const rig = await mailRig("sendgrid", { DB: database.binding });

    await rig.inviteMany(100);
    await rig.drain();

    const [first, second, ...rest] = rig.provider.inbox;

    for (const mail of [first, { id: second.id }]) {
      expect((await database.measure(() => rig.report("hardBounce", mail))).rowsRead).toBeLessThan(
        80,
      );
    }

    const strangers = Array.from({ length: 1902 }, () => ({
      id: crypto.randomUUID(),
      to: freshEmail(),
    }));
    const batch = await rig.provider.batch(
      [...strangers, ...rest].map((mail) => ["delivered", mail]),
    );

    expect(await database.measure(() => rig.postEvent(batch))).toMatchObject({
      trips: 1,
      reply: { body: { reports: 2000 } },
    });
    expect(await rig.team.invitations("delivery.status=delivered")).toHaveLength(98);
  });

  test("names what is wrong with a request", async () => {
    const rig = await mailRig("postmark");
    const { headers } = rig.provider.event("delivered", {});

    for (const [name, body, status, cause] of [
      ["smtp", "{}", 400, "provider"],
      ["resend", "{}", 404, "MAIL_PROVIDER"],
      ["postmark", "{}", 400, "RecordType"],
      ["postmark", "{", 400, "body"],
      ["postmark", " ".repeat(1024 * 1024 + 1), 413, "larger"],
    ]) {
      expect((await rig.postEvent({ headers, body }, name)).body).toMatchObject({
        status,
        detail: expect.stringContaining(cause),
      });
    }
  });

  test("keeps a remote server's words to one short line", async () => {
    const rig = await mailRig("postmark");
    const invitation = await rig.mailed();
    const { headers, body } = rig.provider.event("softBounce", invitation.mail);
    const Details = `550\r\n\u0000 ?${"👋".repeat(400)}`;

    await rig.postEvent({ headers, body: JSON.stringify({ ...JSON.parse(body), Details }) });

    expect((await rig.delivery(invitation)).reason).toMatch(/^550 \?👋{247}.$/u);
  });

  test("a queue message of no known shape is acknowledged", async () => {
    const { app } = await mailRig("cloudflare");
    const { explicitAcks } = await app.consume([null, "text", { type: "cf.kv.namespace.created" }]);

    expect(explicitAcks).toHaveLength(3);
  });
});
