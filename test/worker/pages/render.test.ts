import { describe, expect, test } from "vitest";
import { startApp, travel } from "../../support/app.ts";
import { stranger } from "../../support/invitee-pages.ts";
import { browserOf } from "../../support/pages.ts";

const app = startApp();

describe("every page", () => {
  test.each(["/sign-in", "/invitations/nothing", "/no-such-page"])(
    "%s has the protective headers",
    async (path) => {
      const { headers } = await stranger().open(path);
      const policy = headers.get("Content-Security-Policy");

      expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
      expect(policy).toMatch(/form-action [^;]*https:\/\/app\.example\.com/);
      expect(policy).not.toContain("unsafe");
      expect([headers.get("Cache-Control"), headers.get("Referrer-Policy")]).toEqual([
        "no-store",
        "same-origin",
      ]);
    },
  );

  test("an error is a page for a browser, and stays JSON for the API", async () => {
    const typeOf = ({ headers }) => headers.get("Content-Type");

    expect(typeOf(await stranger().open("/no-such-page"))).toContain("text/html");
    expect(typeOf(await stranger().open("/v1/no-such-route"))).toContain("json");
    expect(typeOf(await app.anonymous.get("/no-such-page"))).toContain("json");
  });

  test("wrong settings give a page that names the setting", async () => {
    const page = await browserOf(startApp({ ACCENT_COLOR: "blue" })).open("/sign-in");

    expect([page.status, page.heading]).toEqual([500, "Something went wrong"]);
    expect(page.text).toContain("ACCENT_COLOR");
  });

  test("wears the product's name, logo and colour", async () => {
    const brand = {
      PRODUCT_NAME: "Orbit",
      LOGO_URL: "https://cdn.example.com/logo.png",
      ACCENT_COLOR: "#ffdd00",
    };
    const browser = browserOf(startApp(brand));
    const page = await browser.open("/sign-in");
    const stylesheet = /stylesheet" href="([^"]+)/.exec(page.text)[1];

    expect(page.heading).toBe("Sign in to Orbit");
    expect(page.headers.get("Content-Security-Policy")).toContain(
      "img-src 'self' https://cdn.example.com;",
    );
    expect((await browser.open(stylesheet)).text).toContain(
      "--accent: #ffdd00; --on-accent: #000000",
    );
    expect((await stranger().open("/sign-in")).text).not.toContain(stylesheet);
  });

  test("invented cookies share their network's allowance", async () => {
    const limited = startApp({ RATE_LIMIT_PER_MINUTE: "3" });
    const statuses = [];

    travel(0);

    for (const [index, path] of [
      "/sign-in",
      "/dashboard",
      "/join/x",
      "/sign-in",
      "/dashboard",
    ].entries()) {
      const browser = browserOf(limited, { token: `ses_${String(index).repeat(43)}` });

      statuses.push((await browser.open(path, { "CF-Connecting-IP": "192.0.2.7" })).status);
    }

    expect(statuses).toEqual([200, 303, 404, 429, 429]);
  });
});
