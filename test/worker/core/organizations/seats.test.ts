import { describe, expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

describe("organizations", () => {
  test("only staff set the plan, and a live invitation holds a seat", async () => {
    const team = await app.createTeam();
    const usage = async () => (await team.owner.get("/v1/organization/usage")).body;
    const invite = async (email = freshEmail()) =>
      (await team.owner.post(invitations, { email, role: "member" })).body;

    for (const change of [
      { plan: "pro" },
      { max_members: 99 },
      { max_pending_invitations: null },
    ]) {
      expect((await team.owner.patch("/v1/organization", change)).status).toBe(403);
    }

    await team.setLimits({ plan: "free" });
    expect((await invite()).code).toBe("member_limit_reached");

    await team.setLimits({ plan: "pro", max_members: 2 });
    const held = await invite();
    expect(await usage()).toEqual({
      plan: "pro",
      members: 1,
      pending_invitations: 1,
      seats_used: 2,
      max_members: 2,
      max_pending_invitations: 10,
    });
    expect((await invite()).code).toBe("member_limit_reached");
    expect((await invite(held.email)).id).toBe(held.id);

    await team.setLimits({ max_members: null });
    expect((await usage()).max_members).toBe(25);
  });
});
