import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { button, seeHeading, startSite } from "./support.ts";

const site = await startSite();

after(() => site.stop());

const owner = await site.signUp("owner@example.com");

await owner.call("POST", "/v1/organizations", { name: "Acme" });

/** Three parts, in each of which one person is active. */
async function startSending(page, name) {
  const rows = Array.from(
    { length: 2001 },
    (_, row) => `${name}${row}@example.com,${row % 1000 === 0 ? "Active" : "Suspended"}`,
  );
  const buffer = Buffer.from(["Email,Status", ...rows].join("\r\n"));

  await page.goto("/dashboard/acme/invite");
  await page
    .getByLabel("Or a file")
    .setInputFiles({ name: "all.csv", mimeType: "text/csv", buffer });
  await button(page, "Invite").click();
  await button(page, "Send 3 invitations").click();
}

test("without scripts: invite from the list in one step", async () => {
  const page = await site.openWindow(owner, { javaScriptEnabled: false });

  await page.goto("/dashboard/acme/invitations");
  await page.getByLabel("Invite by email address").fill("ana@example.com");
  await page.getByLabel("Role", { exact: true }).selectOption("admin");
  await page.getByLabel("Invite by email address").press("Enter");
  await page.getByRole("row", { name: /ana@example.com.* Admin/ }).waitFor();
});

test("a long list sends its parts by itself", async () => {
  const page = await site.openWindow(owner);

  await startSending(page, "auto");
  await seeHeading(page, "3 invitations sent");
  await site.mailed("auto2000@example.com", /Acme/);

  assert.deepEqual(site.faults, []);
});

test("where the script does not load, each part takes a click, and axe finds no violation", async () => {
  const page = await site.openWindow(owner, { viewport: { width: 375, height: 700 } });

  await page.route("**/assets/pages.js*", (route) => route.abort());
  await startSending(page, "manual");
  await page.getByText("1,000 of 2,001 rows done").waitFor();
  await page.evaluate(axe.source);

  if (process.env.SCREENSHOT_DIR)
    await page.screenshot({ path: join(process.env.SCREENSHOT_DIR, "sending-375-light.png") });

  assert.deepEqual((await page.evaluate(() => axe.run())).violations, []);

  await button(page, "Send the next 1,000 rows").click();
  await button(page, "Send the next 1 row").click();
  await seeHeading(page, "3 invitations sent");
});
