import { expect, test, vi } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";
import { databaseOfSize } from "../../../support/faults.ts";
import { browserOf } from "../../../support/pages.ts";

const roomy = startApp({ DB: databaseOfSize(6_999_999_999) });
const large = startApp({ DB: databaseOfSize(7_200_000_000) });

test("the sweep warns in the log from 7 GB", async () => {
  const warn = vi.spyOn(console, "warn");

  await roomy.sweep();
  expect(warn).not.toHaveBeenCalled();

  await large.sweep();
  expect(warn.mock.calls.map(([line]) => JSON.parse(line))).toEqual([
    { level: "warn", event: "database_large", bytes: 7_200_000_000 },
  ]);
});

test("the staff console warns from 7 GB, and a team's dashboard never does", async () => {
  const team = await roomy.createTeam();
  const staff = await roomy.signIn(freshEmail("staff", "staff.example"));

  async function page(host, person, path) {
    const { status, text } = await browserOf(host, person).open(path);
    expect(status).toBe(200);

    return text;
  }

  for (const path of ["/staff", "/staff/webhooks"]) {
    expect(await page(large, staff, path)).toContain("The database holds 7.2 GB");
    expect(await page(roomy, staff, path)).not.toContain("The database holds");
  }

  expect(await page(large, team.owner, `/dashboard/${team.slug}`)).not.toContain("database holds");
});
