import { describe, expect, test } from "vitest";
import { dashboard } from "../../../support/dashboard.ts";

describe("invitations", () => {
  test("a file is previewed row by row, and only sending invites its good rows", async () => {
    const { team, base, owner } = await dashboard();
    const csv = `Email,Role\nana@example.com,admin\nben@example.com,\ntypo@,\nANA@example.com,\n${team.owner.email},`;
    const fields = { role: "viewer", message: "Welcome" };
    const preview = await owner.submit(`${base}/invite`, "preview", {
      ...fields,
      file: new File([csv], "team.csv"),
    });

    for (const words of ["Send 2 invitations", "3 of 5 rows", "also in row 1", "already a member"])
      expect(preview.text).toContain(words);

    expect(await team.invitations()).toEqual([]);

    const sent = await owner.submit(`${base}/invite`, "send", {
      ...fields,
      addresses: preview.valueOf("addresses"),
    });
    const made = (await team.invitations()).map(({ email, role, message }) => [
      email,
      role,
      message,
    ]);

    expect(sent.heading).toBe("2 invitations sent");
    expect(made.toSorted()).toEqual([
      ["ana@example.com", "admin", "Welcome"],
      ["ben@example.com", "viewer", "Welcome"],
    ]);
  });

  test("a refused form keeps what was typed", async () => {
    const { base, owner } = await dashboard();
    const page = await owner.submit(`${base}/invite`, "preview", {
      addresses: "nobody",
      role: "admin",
      message: "</textarea>Hello",
    });

    expect([page.status, page.alert]).toEqual([
      400,
      expect.stringContaining("No address was found"),
    ]);
    expect(page.text).toMatch(
      />nobody<\/textarea>.*value="admin" selected.*&lt;\/textarea&gt;Hello/s,
    );
  });
});
