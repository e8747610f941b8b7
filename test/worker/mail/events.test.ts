import { describe, expect, test } from "vitest";
import {
  days,
  freshEmail,
  meteredDatabase,
  minutes,
  sortedStatusesOf,
  statusesOf,
  times,
  travel,
} from "../../support/app.ts";
import { diagnostic } from "../../support/providers/bytes.ts";
import { allProviders, httpProviders, mailRig } from "../../support/providers/rig.ts";
import { certificateUrl, snsOrigin, snsPost } from "../../support/providers/sns.ts";
import { inTurn } from "../../support/providers/stand-in.ts";

describe.each(allProviders)("%s", (name) => {
  test("tells what became of each mail, and only a hard bounce or a complaint suppresses", async () => {
    const rig = await mailRig(name);

    for (const [kind, status, reason, next] of [
      ["delayed", "sent", null, "queued"],
      ["delivered", "delivered", null, "queued"],
      ["softBounce", "failed", "452 Mailbox full", "queued"],
      ["hardBounce", "bounced", diagnostic, "failed"],
      ["complaint", "complained", "The recipient marked it as spam.", "failed"],
    ]) {
      const invitation = await rig.mailed();
      await rig.report(kind, invitation.mail);

      expect(await rig.team.invitations(`delivery.status=${status}`), kind).toContainEqual(
        expect.objectContaining({
          id: invitation.id,
          delivery: expect.objectContaining({ status, reason }),
        }),
      );
      expect((await rig.mailed(invitation.email)).delivery.status, kind).toBe(next);
    }
  });

  test("finds a mail by the provider's own id, and ignores mail that is not ours", async () => {
    const rig = await mailRig(name);
    const invitation = await rig.mailed();

    await rig.report("hardBounce", { id: "someone-elses", to: invitation.email });
    await rig.drain();
    expect((await rig.delivery(invitation)).status).toBe("sent");

    await rig.report("delivered", { id: invitation.mail.id });
    expect((await rig.delivery(invitation)).status).toBe("delivered");
  });

  test("an event that overtakes the reply to its send still counts", async () => {
    const rig = await mailRig(name);
    const { inbox } = rig.provider;
    const { receive } = rig.provider;

    rig.provider.receive = async (request) => {
      const reply = await receive(request);
      await rig.report("delivered", inbox[0]);

      return reply;
    };

    const invitation = await rig.mailed();
    await rig.drain();

    expect((await rig.delivery(invitation)).status).toBe("delivered");
  });
});

describe.each(httpProviders)("%s refuses", (name) => {
  test("a wrong signature, none, and any event while it has nothing to verify by", async () => {
    const rig = await mailRig(name);
    const invitation = await rig.mailed();
    const genuine = await rig.provider.event("hardBounce", invitation.mail);

    for (const event of [
      await rig.provider.event("hardBounce", invitation.mail, { forged: true }),
      { body: "{}" },
      { body: "null" },
      { body: "not json" },
      { body: "" },
    ]) {
      expect((await rig.postEvent(event)).status, event.body).toBe(401);
    }

    rig.reconfigure({ [rig.provider.eventSetting]: "" });

    expect((await rig.postEvent(genuine)).body).toMatchObject({
      status: 401,
      detail: expect.stringContaining(rig.provider.eventSetting),
    });
    expect((await rig.delivery(invitation)).status).toBe("sent");
  });
});

describe("signatures", () => {
  test.each(["resend", "sendgrid", "ses"])("%s: a changed body is refused", async (name) => {
    const rig = await mailRig(name);
    const { headers, body } = await rig.provider.event("hardBounce", { id: "first" });

    expect((await rig.postEvent({ headers, body })).status).toBe(200);
    expect((await rig.postEvent({ headers, body: body.replace("first", "other") })).status).toBe(
      401,
    );
  });

  test.each([
    ["resend", minutes(6)],
    ["mailgun", days(1)],
  ])("%s: an old one is refused", async (name, age) => {
    const rig = await mailRig(name);
    const event = await rig.provider.event("delivered", { id: "any" });

    travel(age);

    expect((await rig.postEvent(event)).status).toBe(401);
  });

  test.each(["delivered", "delayed"])(
    "mailgun: one that came with `%s` cannot carry another event",
    async (kind) => {
      const rig = await mailRig("mailgun");
      const [first, second] = [await rig.mailed(), await rig.mailed()];
      const genuine = await rig.provider.event(kind, first.mail);
      const bounce = await rig.provider.event("hardBounce", second.mail);
      const { signature } = JSON.parse(genuine.body);

      await rig.postEvent(genuine);
      await rig.postEvent({ body: JSON.stringify({ ...JSON.parse(bounce.body), signature }) });

      expect((await rig.delivery(second)).status).toBe("sent");
    },
  );
});

describe("SNS", () => {
  const subscribeUrl = `${snsOrigin}/?Action=ConfirmSubscription&Token=abc`;
  const confirmation = { Type: "SubscriptionConfirmation", Token: "abc" };

  test("a subscription is confirmed, both signature versions pass, and the certificate is fetched once", async () => {
    const rig = await mailRig("ses");

    for (const post of [
      await snsPost("Confirm it.", { ...confirmation, SubscribeURL: subscribeUrl }),
      await snsPost("Successfully validated SNS topic.", { SignatureVersion: "2" }),
      await rig.provider.event("delivered", { id: "any" }, { Subject: "Amazon SES Email Event" }),
    ]) {
      expect((await rig.postEvent(post)).status).toBe(200);
    }

    expect(rig.fetched).toEqual([certificateUrl, subscribeUrl]);
  });

  test("another topic, or an address that is not SNS's own, is refused without being fetched", async () => {
    const rig = await mailRig("ses");

    for (const changes of [
      { TopicArn: "arn:aws:sns:eu-west-1:999999999999:usher" },
      { SigningCertURL: "https://example.com/certificate.pem" },
      { SigningCertURL: certificateUrl.replace("https", "http") },
      { SigningCertURL: `${snsOrigin}.example.com/certificate.pem` },
      { SigningCertURL: `${snsOrigin}@example.com/certificate.pem` },
      { SigningCertURL: `${snsOrigin}/?Action=Other&x=.pem` },
    ]) {
      expect((await rig.postEvent(await snsPost("{}", changes))).status).toBe(401);
    }

    expect(rig.fetched).toEqual([]);

    const elsewhere = {
      ...confirmation,
      SubscribeURL: "https://example.com/?Action=ConfirmSubscription",
    };

    expect((await rig.postEvent(await snsPost("Confirm it.", elsewhere))).status).toBe(401);
    expect(rig.fetched).toEqual([certificateUrl]);
  });

  test("a certificate that cannot be fetched just now asks for the event again", async () => {
    const rig = await mailRig("ses");
    const post = await snsPost("{}");
    fetch.mockRejectedValueOnce(new Error("Network connection lost."));

    expect((await rig.postEvent(post)).status).toBe(503);
    expect((await rig.postEvent(post)).status).toBe(200);
  });
});

describe("order", () => {
  test("events end in the same status in any order, however often they come", async () => {
    const rig = await mailRig();
    const kinds = ["softBounce", "delivered", "hardBounce", "complaint"];
    const statuses = ["failed", "delivered", "bounced", "complained"];

    for (const [index, graver] of kinds.entries()) {
      for (const milder of ["delayed", ...kinds.slice(0, index)]) {
        for (const order of [
          [milder, graver, milder],
          [graver, milder, graver],
        ]) {
          const invitation = await rig.mailed();
          for (const kind of order) await rig.report(kind, invitation.mail);

          expect((await rig.delivery(invitation)).status, order.join()).toBe(statuses[index]);
        }
      }
    }
  });

  test("a bounce that comes five times at once is one audit event", async () => {
    const rig = await mailRig();
    const { id, mail } = await rig.mailed();

    await times(5, () => rig.report("hardBounce", mail));

    expect(await rig.team.events("invitation.bounced")).toMatchObject([
      { data: { invitation_id: id, reason: diagnostic } },
    ]);
  });

  test("news of an older mail is not shown as the newest one's", async () => {
    const rig = await mailRig();
    const older = await rig.mailed();

    await rig.mailed(older.email);
    await rig.report("softBounce", older.mail);

    expect((await rig.delivery(older)).status).toBe("sent");
  });

  test("a delivery ends the doubt about an unanswered send, and so the retries", async () => {
    const rig = await mailRig("postmark");
    rig.provider.fault = inTurn("unanswered");

    const invitation = await rig.mailed();
    await rig.report("delivered", invitation.mail);
    await rig.pass(minutes(10));

    expect(rig.provider.calls).toHaveLength(1);
    expect(await rig.delivery(invitation)).toMatchObject({ status: "delivered", reason: null });
  });
});

describe("suppression", () => {
  test("stops invitations from every organization and says why, until staff lift it", async () => {
    const rig = await mailRig();
    const staff = await rig.staff();
    const other = (await rig.locally((app) => app.createTeam("Other"))).owner.on(rig.app);
    const { email, mail } = await rig.mailed();
    const inviteAgain = () =>
      other.post("/v1/organization/invitations", { email: email.toUpperCase(), role: "member" });

    await rig.report("hardBounce", mail);

    expect((await inviteAgain()).body.delivery).toMatchObject({
      status: "failed",
      reason: expect.stringContaining("suppressed after a hard bounce"),
    });
    expect((await staff.get("/v1/staff/suppressions")).body.items).toContainEqual(
      expect.objectContaining({ email, cause: "bounced", reason: diagnostic }),
    );
    expect((await other.post("/v1/staff/suppressions/lift", { email })).status).toBe(403);

    await rig.drain();
    expect(rig.provider.inbox).toHaveLength(1);

    expect((await staff.post("/v1/staff/suppressions/lift", { email })).status).toBe(204);
    await rig.report("hardBounce", mail);

    expect((await inviteAgain()).body.delivery.status).toBe("queued");

    await rig.drain();
    expect(rig.provider.inbox).toHaveLength(2);
  });

  test("stops an invitation that is already queued, and never a sign-in code", async () => {
    const rig = await mailRig();
    const invitation = await rig.mailed();

    await rig.invite(invitation.email);
    await rig.report("complaint", invitation.mail);
    await rig.app.anonymous.post("/v1/auth/codes", { email: invitation.email });
    await rig.drain();

    expect(rig.provider.inbox.slice(1)).toMatchObject([{ subject: "Your Usher sign-in code" }]);
    expect((await rig.delivery(invitation)).reason).toContain("suppressed after a complaint");
  });
});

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
