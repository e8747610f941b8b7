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

  test("a role narrows the list, and a search keeps it", async () => {
    const { team, base, owner } = await dashboard();
    const [admin, viewer] = [await team.addMember("admin"), await team.addMember("viewer")];
    const admins = await owner.open(`${base}?role=admin`);

    expect(admins.text).toContain(admin.email);
    expect(admins.text).not.toContain(viewer.email);
    expect(admins.text).toContain(
      '<input type="hidden" name="role" value="admin"/><input type="search"',
    );
    expect((await owner.open(`${base}?role=admin&search=viewer`)).text).toContain(
      "No members found",
    );
    expect((await owner.open(`${base}?role=boss`)).status).toBe(400);
  });

  test("seats and the plan are mentioned only once something is limited", async () => {
    const { team, base, owner } = await dashboard();

    const mentions = async (section) =>
      /\b(seats?|plan|enterprise|unlimited)\b/i.test((await owner.open(base + section)).text);
    const everywhere = () =>
      Promise.all(["", "/invitations", "/invite", "/settings"].map(mentions));

    expect(await everywhere()).toEqual([false, false, false, false]);

    await team.setLimits({ max_members: 5 });
    expect(await everywhere()).toEqual([true, true, true, true]);
  });

  test("the last owner is told why they cannot leave", async () => {
    const { team, base, owner } = await dashboard();

    expect((await owner.submit(base, "leave", { id: team.owner.id })).alert).toContain(
      "needs an owner",
    );
  });
});
