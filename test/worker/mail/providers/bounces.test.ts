import { expect, test } from "vitest";
import { bounceStatus } from "../../../../src/mail/providers/bounces.ts";
import { allProviders, mailRig } from "../../../support/providers/rig.ts";

/** The delivery after this event, and whether a second invitation to the address is stopped. */
async function outcomeOf(rig, event) {
  const invitation = await rig.mailed();
  await rig.report(event, invitation.mail);

  const { status, reason } = await rig.delivery(invitation);
  const next = await rig.mailed(invitation.email);

  return { status, reason, isSuppressed: next.delivery.status === "failed" };
}

test.each(allProviders)(
  "%s: a full mailbox or a DMARC refusal does not suppress, though it is called hard",
  async (name) => {
    const rig = await mailRig(name);

    for (const [reason, status, isSuppressed] of [
      ["552 5.2.2 The inbox is out of space", "failed", false],
      ["550 5.7.26 Unauthenticated mail is not accepted", "failed", false],
      ["550 5.1.1 The account does not exist", "bounced", true],
    ]) {
      expect(await outcomeOf(rig, rig.provider.hardBounce(reason))).toEqual({
        status,
        reason,
        isSuppressed,
      });
    }
  },
);

const atMailgun = (reason) => ({ event: "failed", severity: "permanent", reason });

const atSes = (bounceSubType) => ({
  eventType: "Bounce",
  bounce: { bounceType: "Permanent", bounceSubType },
});

test.each([
  ["mailgun", ["generic", "greylisted", "suppress-bounce", "a-new-reason"].map(atMailgun)],
  ["sendgrid", [{ event: "bounce", type: "expired" }]],
  ["resend", [["email.bounced", { bounce: { type: "Permanent", subType: "Suppressed" } }]]],
  [
    "ses",
    [
      ...["OnAccountSuppressionList", "EmailValidationSuppressed", "Suppressed"].map(atSes),
      { eventType: "Complaint", complaint: { complaintSubType: "OnAccountSuppressionList" } },
    ],
  ],
])(
  "%s: giving up, or a list of its own, fails the mail and does not suppress",
  async (name, events) => {
    const rig = await mailRig(name);

    for (const event of events) {
      expect(await outcomeOf(rig, event), JSON.stringify(event)).toMatchObject({
        status: "failed",
        isSuppressed: false,
      });
    }
  },
);

test("Cloudflare's reason for a failure or a rejection is kept", async () => {
  const rig = await mailRig("cloudflare");

  for (const [event, reason] of [
    [["failed", { failure: { reason: "delivery_failed" } }], "delivery_failed"],
    [["rejected", { rejection: { reason: "suppressed", detail: "It is listed" } }], "It is listed"],
    [["rejected", { rejection: { reason: "policy" } }], "policy"],
  ]) {
    expect(await outcomeOf(rig, event)).toEqual({ status: "failed", reason, isSuppressed: false });
  }
});

test.each([
  ["", "bounced"],
  ["550 5.5.0 Requested action not taken: mailbox unavailable", "bounced"],
  ["550 5.4.1 Recipient address rejected: Access denied", "bounced"],
  ["550 5.1.10 Recipient not found, says our policy", "bounced"],
  ["550 <full.spam@example.com> unknown, see https://example.com/policy", "bounced"],
  ["550 No such user at 10.5.7.1 or 4.2.2.1", "bounced"],
  ["smtp; 554 4.4.7 Message expired", "failed"],
  ["550-5.7.1 Refused.", "failed"],
  ["553 5.1.8 Sender address rejected", "failed"],
  ["552 5.3.4 Message too big", "failed"],
  ["550 Mailbox is full", "failed"],
  ["554 5.0.0 Listed at Spamhaus", "failed"],
])("a hard bounce that says `%s` is %s", (serverReply, status) => {
  expect(bounceStatus(true, serverReply)).toBe(status);
});
