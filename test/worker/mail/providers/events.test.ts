import { describe, expect, test } from "vitest";
import { days, minutes, travel } from "../../../support/app.ts";
import { diagnostic } from "../../../support/providers/bytes.ts";
import { allProviders, httpProviders, mailRig } from "../../../support/providers/rig.ts";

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
