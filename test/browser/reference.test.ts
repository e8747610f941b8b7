import assert from "node:assert/strict";
import { after, test } from "node:test";
import { run } from "../cli/support.ts";
import { button, seeHeading, startSite } from "./support.ts";

const productName = "Acme <b>Teams</b>";
const site = await startSite({ PRODUCT_NAME: productName, ACCENT_COLOR: "#0a7d55" });
after(site.stop);

const owner = await site.signUp("demo@example.com");
const { key } = await owner.call("POST", "/v1/api-keys", { name: "Reference" });

const inviting = "#v1/tag/invitations/POST/v1/organization/invitations";

/** The test fails if the page asks another origin for anything, or its policy has to stop it. */
async function openReference(t, hash = "", options = {}) {
  const page = await site.openWindow(undefined, options);
  const strays = [];

  await page.context().route(
    ({ origin }) => origin !== site.url,
    (route) => {
      strays.push(route.request().url());
      return route.abort();
    },
  );

  // The console is silent about a violation that the script catches, such as a refused eval.
  await page.exposeFunction("reportViolation", (text) => strays.push(text));
  await page.addInitScript(() =>
    addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI }) =>
      reportViolation(`${violatedDirective} ${blockedURI}`),
    ),
  );

  t.after(async () => {
    await page.context().close();
    assert.deepEqual([...strays, ...site.faults], []);
  });

  await page.goto(`/docs${hash}`);

  return page;
}

test("the opening is in the product's brand, and its commands make a first call", async (t) => {
  const page = await openReference(t);

  await seeHeading(page, "Your first call");
  await seeHeading(page, productName);

  const link = page.getByRole("link", { name: "the dashboard" });
  assert.equal(await link.evaluate((node) => getComputedStyle(node).color), "rgb(10, 125, 85)");
  assert.doesNotMatch(await page.locator("body").innerText(), /Ask AI|MCP|Open API Client/);

  const commands = page.locator(".markdown pre", { hasText: "$USHER_KEY" });
  const [invite, list] = await commands.allInnerTexts();
  const outputOf = async (line) =>
    (await run(["sh", "-c", line], { env: { USHER_KEY: key } })).output;

  assert.match(await outputOf(invite), /"status":"pending"/);
  assert.match(await outputOf(list), /"email":"demo@example.com"/);
});

test("an operation shows its id and samples, and its example can be sent as it is", async (t) => {
  const page = await openReference(t, inviting);
  const operation = page.locator(`[id="${inviting.slice(1)}"]`);

  await operation.getByText("createInvitation", { exact: true }).waitFor();
  await operation.getByText(`curl ${site.url}/v1/organization/invitations`).first().waitFor();

  await operation.getByRole("button", { name: /Shell Curl/ }).click();
  await page.getByRole("option", { name: "usher-client" }).click();
  await operation.getByText("await usher.createInvitation({").first().waitFor();

  await operation.getByRole("button", { name: /Test Request/ }).click();

  const panel = page.getByRole("dialog", { name: "API Client" });

  await panel.getByRole("textbox", { name: "Bearer Token" }).fill(key);
  await panel.getByRole("button", { name: /^Send post request/ }).click();
  await panel
    .getByText(/20[01] (Created|OK)/)
    .first()
    .waitFor();

  await site.mailed("ben@example.com", /\/invitations\/\w{32}/);
});

test("a webhook is found by search, and each other dialect has its reference", async (t) => {
  const page = await openReference(t);

  await page.getByRole("button", { name: /Open Search/ }).click();
  await page.keyboard.type("role changed");
  await page
    .getByRole("option", { name: /A member's role changed/ })
    .first()
    .click();
  await page.getByText('"previous_role": "member"').first().waitFor();

  const webhook = page.locator('[id*="/webhook/"]', { hasText: "onMemberRoleChanged" }).first();

  await webhook.getByText("Test Request").waitFor({ state: "attached" });
  assert.equal(await webhook.getByText("Test Request").isVisible(), false);

  let shown = productName;

  for (const [title, operationId] of [
    ["Factify v1beta", "factifyCreateInvite"],
    ["LinkForty", "linkFortyCreateInvitation"],
    ["AuthOS", "authOsCreateInvitation"],
  ]) {
    await button(page, shown).click();
    await page.getByRole("option", { name: title }).click();
    await page
      .getByRole("link", { name: /^Invite .*POST/ })
      .first()
      .click();
    await page.getByText(operationId, { exact: true }).waitFor();

    shown = title;
  }
});

test("on a phone, in the dark, nothing is wider than the screen", async (t) => {
  const viewport = { width: 390, height: 844 };
  const page = await openReference(t, "", { viewport, colorScheme: "dark" });

  await seeHeading(page, "Your first call");

  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
});
