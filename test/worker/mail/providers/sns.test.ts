import { describe, expect, test } from "vitest";
import { mailRig } from "../../../support/providers/rig.ts";
import { certificateUrl, snsOrigin, snsPost } from "../../../support/providers/sns.ts";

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
