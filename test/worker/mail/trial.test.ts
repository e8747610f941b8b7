import { expect, test } from "vitest";
import { freshEmail, startApp } from "../../support/app.ts";
import { checkup } from "../../support/checkup.ts";
import { allProviders, mailRig } from "../../support/providers/rig.ts";
import { tablesHolding } from "../../support/storage.ts";

const sendTo = (rig, email) => checkup(rig.app, { email, wait_seconds: 0 });

test("every provider sends one mail, and the address is not kept", async () => {
  const rig = await mailRig(allProviders.join(","));
  const email = freshEmail();
  const report = await sendTo(rig, email);

  for (const { name, inbox } of rig.providers) {
    expect(report[`mail by ${name}`].status, name).toBe("passed");
    expect(inbox).toMatchObject([{ to: email, text: expect.stringContaining(name) }]);
  }

  expect(await tablesHolding(email)).toEqual([]);
});

test("a bad key fails, though failover would hide it", async () => {
  const rig = await mailRig("resend,postmark", { RESEND_API_KEY: "re_wrong" });
  const report = await sendTo(rig, freshEmail());

  expect(report["mail by resend"]).toMatchObject({
    status: "failed",
    detail: expect.stringContaining("invalid_api_key"),
    advice: expect.stringContaining("key"),
  });
  expect(report["mail by postmark"].status).toBe("passed");
  expect(JSON.stringify(report)).not.toContain("re_wrong");
});

test("nothing is sent without an address", async () => {
  const rig = await mailRig();

  expect((await sendTo(rig))["mail by resend"].status).toBe("skipped");
  expect(rig.provider.inbox).toEqual([]);
});

test("nothing is sent for a caller who is refused", async () => {
  const app = startApp();
  const email = freshEmail();
  const staff = await app.signIn(freshEmail("staff", "staff.example"));

  expect((await staff.post("/v1/checkups", { email })).status).toBe(403);
  expect(await app.mailbox(email)).toEqual([]);
});
