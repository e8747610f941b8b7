import { describe, expect, test } from "vitest";
import { days, startApp, travel } from "../../../support/app.ts";
import { stranger } from "../../../support/invitee-pages.ts";
import { browserOf } from "../../../support/pages.ts";

const app = startApp();

describe("a shared link's page", () => {
  async function shared(fields = {}) {
    const team = await app.createTeam();
    const link = (
      await team.owner.post("/v1/organization/invite-links", { role: "viewer", ...fields })
    ).body;

    return { team, link, path: `/join/${link.token}` };
  }

  test("admits as many as it allows, then says that it is used up", async () => {
    const { team, path } = await shared({ max_uses: 1 });
    const browser = browserOf(app, await app.signIn());

    await browser.open(path);
    expect(await team.members()).toHaveLength(1);

    expect((await browser.submit(path, "join")).heading).toBe("You have joined Acme");
    expect((await stranger().open(path)).heading).toBe("This link is used up");
  });

  test("refuses a look-alike domain, and leaves a member's role as it is", async () => {
    const { team, path } = await shared({ allowed_domains: ["acme.example"] });
    const outsider = browserOf(app, await app.signIn("x@notacme.example"));

    expect((await outsider.submit(path, "join")).heading).toBe("This link is not for your address");
    expect((await browserOf(app, team.owner).submit(path, "join")).text).toContain(
      "Your role: Owner",
    );
    expect(await team.members()).toHaveLength(1);
  });

  test("says whether it expired or was revoked", async () => {
    const { team, link, path } = await shared();

    travel(days(8));
    expect((await stranger().open(path)).heading).toBe("This link has expired");

    await team.owner.delete(`/v1/organization/invite-links/${link.id}`);
    expect((await stranger().open(path)).heading).toBe("This link was revoked");
  });
});
