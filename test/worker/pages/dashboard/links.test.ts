import { describe, expect, test } from "vitest";
import { dashboard } from "../../../support/dashboard.ts";

describe("links, keys, webhooks and settings", () => {
  test("a link is made with its limits, and revoked", async () => {
    const { team, base, owner } = await dashboard();
    const fields = { role: "viewer", days: "3", uses: "5", domains: "@acme.example, b.example" };
    const { revealed } = await owner.submit(`${base}/links`, "create", fields);
    const [link] = (await team.owner.get("/v1/organization/invite-links")).body.items;

    expect(link).toMatchObject({
      role: "viewer",
      max_uses: 5,
      allowed_domains: ["acme.example", "b.example"],
    });
    expect((await owner.submit(`${base}/links`, "reveal", { id: link.id })).revealed).toBe(
      revealed,
    );

    await owner.submit(`${base}/links`, "revoke", { id: link.id });
    expect((await owner.open(revealed)).heading).toBe("This link was revoked");
  });
});
