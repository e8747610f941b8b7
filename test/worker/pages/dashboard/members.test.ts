import { describe, expect, test } from "vitest";
import { dashboard } from "../../../support/dashboard.ts";

describe("members", () => {
  test("a role is changed, ownership is transferred and a member is removed", async () => {
    const { team, base, owner, roleOf } = await dashboard();
    const [heir, other] = [await team.addMember(), await team.addMember()];
    const changed = await owner.submit(`${base}?search=member`, "change-role", {
      id: other.id,
      role: "viewer",
    });

    expect(changed.location).toBe(`${base}?search=member`);
    expect((await owner.open(changed.location)).text).toContain("The role is changed.");
    expect((await owner.open(changed.location)).text).not.toContain("The role is changed.");
    expect(await roleOf(other)).toBe("viewer");

    await owner.submit(base, "transfer", { id: heir.id });
    await owner.submit(base, "remove", { id: other.id });

    expect(await Promise.all([team.owner, heir, other].map(roleOf))).toEqual([
      "admin",
      "owner",
      undefined,
    ]);
  });

  test("the last owner is told why they cannot leave", async () => {
    const { team, base, owner } = await dashboard();

    expect((await owner.submit(base, "leave", { id: team.owner.id })).alert).toContain(
      "needs an owner",
    );
  });
});
