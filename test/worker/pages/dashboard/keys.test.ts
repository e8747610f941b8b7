import { describe, expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { dashboard } from "../../../support/dashboard.ts";

const app = startApp();

describe("links, keys, webhooks and settings", () => {
  test("a key is shown once, in no address or cookie, and works until it is revoked", async () => {
    const { base, owner } = await dashboard();
    const made = await owner.submit(`${base}/keys`, "create", { name: "Backend", role: "admin" });
    const key = app.bearer(made.revealed);

    expect(JSON.stringify([...made.headers])).not.toContain(made.revealed);
    expect((await owner.open(`${base}/keys`)).text).not.toContain(made.revealed);
    expect((await key.get("/v1/organization")).body.role).toBe("admin");

    await owner.submit(`${base}/keys`, "revoke", { id: made.valueOf("id") });
    expect((await key.get("/v1/organization")).status).toBe(401);
  });
});
