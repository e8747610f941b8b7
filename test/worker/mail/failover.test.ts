import { describe, expect, test } from "vitest";
import { freshEmail, minutes } from "../../support/app.ts";
import { mailRig } from "../../support/providers/rig.ts";
import { inTurn } from "../../support/providers/stand-in.ts";

const recipients = ({ inbox }) => inbox.map(({ to }) => to).sort();

describe("failover", () => {
  const counts = (rig) => rig.providers.map(({ inbox }) => inbox.length);

  test("goes in MAIL_PROVIDER's order, and back to the first when it recovers", async () => {
    const rig = await mailRig("sendgrid,postmark,mailgun", { POSTMARK_SERVER_TOKEN: "mistyped" });
    rig.provider.fault = inTurn("down");

    expect((await rig.delivery(await rig.mailed())).status).toBe("sent");
    expect(counts(rig)).toEqual([0, 0, 1]);

    await rig.mailed();
    expect(counts(rig)).toEqual([1, 0, 1]);
  });

  test("does not take a refused recipient to the next provider", async () => {
    const rig = await mailRig("postmark,resend");
    await rig.mailed(freshEmail("dead"));

    expect(rig.providers[1].calls).toEqual([]);
  });

  test("stays with a provider that may have the mail, while other mail goes around it", async () => {
    const rig = await mailRig("resend,postmark");
    rig.provider.fault = inTurn("unanswered", "down");

    const [first, second] = [await rig.mailed(), await rig.mailed()];
    await rig.drain();

    expect(rig.providers.map(recipients)).toEqual([[first.email], [second.email]]);
  });

  test("does not leave a provider at its first silence, however long the mail was held", async () => {
    const rig = await mailRig("resend,postmark");
    rig.provider.fault = inTurn(...Array(6).fill("down"), "unanswered");
    rig.providers[1].fault = inTurn(...Array(6).fill("down"));

    await rig.invite();
    await rig.drain();

    expect(counts(rig)).toEqual([1, 0]);
  });

  test("in the end gets past two providers that never answer", async () => {
    const rig = await mailRig("resend,postmark,mailgun");
    for (const provider of rig.providers.slice(0, 2)) provider.fault = () => "lost";

    await rig.invite();
    await rig.pass(minutes(5));

    expect(counts(rig)).toEqual([0, 0, 1]);
  });

  test("takes a sign-in code past a silent provider at once", async () => {
    const rig = await mailRig("resend,postmark");
    rig.provider.fault = () => "lost";

    await rig.app.anonymous.post("/v1/auth/codes", { email: freshEmail() });
    await rig.consumeDue();

    expect(counts(rig)).toEqual([0, 1]);
  });

  test("one provider's long wait does not hold back another's short outage", async () => {
    const rig = await mailRig("resend,postmark");
    Object.assign(rig.provider, { fault: () => "throttled", retryAfterSeconds: 86_400 });
    rig.providers[1].fault = inTurn("down");

    await rig.invite();
    await rig.pass(minutes(1));

    expect(counts(rig)).toEqual([0, 1]);
  });
});
