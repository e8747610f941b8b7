import { describe, expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";
import { browserOf } from "../../../support/pages.ts";

const app = startApp();

describe("links, keys, webhooks and settings", () => {
  test("settings are saved, and a bad one is marked and saves none", async () => {
    const { team, base, owner } = await dashboard();
    const stored = async () => (await team.owner.get("/v1/organization")).body;
    const fields = {
      locale: "fr",
      defaultExpiryDays: "14",
      maxReminders: "2",
      allowedDomains: "acme.example",
    };
    const refused = await owner.submit(`${base}/settings`, "configure", {
      ...fields,
      mailSubject: "{nope}",
    });

    expect(refused.text).toMatch(/name="mailSubject" aria-invalid="true"/);
    expect([refused.valueOf("defaultExpiryDays"), (await stored()).locale]).toEqual(["14", "en"]);

    await owner.submit(`${base}/settings`, "configure", { ...fields, reminderIntervalDays: "" });
    expect(await stored()).toMatchObject({
      locale: "fr",
      default_expiry_days: 14,
      reminder_interval_days: null,
    });
  });

  test("an organization is created, and deleted only by typing its slug", async () => {
    const browser = browserOf(app, await app.signIn());
    const { location } = await browser.submit("/new-organization", "create", {
      name: "Short Lived",
    });

    expect(location).toBe("/dashboard/short-lived");
    expect((await browser.submit(`${location}/settings`, "delete", { slug: "short" })).status).toBe(
      400,
    );

    await browser.submit(`${location}/settings`, "delete", { slug: "short-lived" });
    expect((await browser.open(location)).status).toBe(404);
  });
});
