import { describe, expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { bulk, rowsOf, upload } from "../../support/bulk.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("an export", () => {
  test("is safe in a spreadsheet, and reads back through the bulk route unchanged", async () => {
    const [from, to] = [await app.createTeam(), await app.createTeam()];

    const rows = [
      {
        email: "=1+1@example.com",
        role: "admin",
        message: '=HYPERLINK("x")\nsecond line',
        locale: "de",
      },
      { email: "'+tag@example.com", role: "viewer", message: "a;=1+1, b", locale: null },
    ];

    await bulk(from.owner, rows);
    const { text, headers } = await from.owner.get(`${path}/export`);

    expect(headers.get("Content-Type")).toBe("text/csv; charset=utf-8");
    expect(text).toContain(`"'=1+1@example.com"`);
    expect(text).toContain(`"'=HYPERLINK`);
    expect(text).toContain(`"a;=1+1, b"`);

    await upload(to.owner, text);
    expect(await to.invitations()).toMatchObject(rows);
  });

  test("ends with the custom roles and teams, which read back", async () => {
    const { owner, invitations } = await app.createTeam();
    const custom_roles = ["auditor", "recruiter"];
    const teams = [(await owner.post("/v1/organization/teams", { name: "Design" })).body.id];

    for (const key of custom_roles)
      await owner.post("/v1/organization/roles", { key, name: key, permissions: [] });

    await bulk(owner, [{ email: "old@example.com", custom_roles, teams }]);
    const { text } = await owner.get(`${path}/export`);

    expect(text).toContain(",id,custom_roles,teams\r\n");

    await upload(owner, text.replace("old@", "new@"));
    expect(await invitations()).toMatchObject([
      { email: "new@example.com", custom_roles, teams },
      { email: "old@example.com", custom_roles, teams },
    ]);
  });

  test("has every row past a page, and takes the list's filters", async () => {
    const team = await app.createTeam();
    const lines = async (query) =>
      (await team.owner.get(`${path}/export?${query}`)).text.trim().split("\r\n");

    await bulk(team.owner, rowsOf(1000, { send_email: false }));
    await bulk(team.owner, rowsOf(5, { send_email: false, role: "admin" }));

    expect(new Set(await lines("")).size).toBe(1006);
    expect(await lines("role=admin")).toHaveLength(6);
    expect(await lines("status=revoked")).toHaveLength(1);
  });
});
