import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";

const app = startApp();

test.each([
  ["Émile Roy", ["émile", " roy ", "ÉMILE R", "e\u0301mile"]],
  ["E\u0301mile Roy", ["émile"]],
  ["Олег ИВАНОВ", ["иванов", "ОЛЕГ"]],
  ["ΟΔΥΣΣΕΑΣ Νίκος", ["οδυσσεας", "ΝΊΚΟΣ"]],
  ["İpek IŞIK", ["ipek", "ışık"]],
  ["Jörg Strauß", ["STRAUSS", "JÖRG"]],
])("%s is found by %j, as a member and as an organization", async (name, searches) => {
  const team = await app.createTeam(name);

  await team.owner.patch("/v1/me", { name });

  const count = async (path, search) =>
    (await team.owner.get(`${path}?search=${encodeURIComponent(search)}`)).body.items.length;

  for (const path of ["/v1/organization/members", "/v1/organizations"]) {
    for (const search of searches) expect(await count(path, search), search).toBe(1);

    expect(await count(path, "ŽOFIA")).toBe(0);
  }
});

test("an invitation is found by its domain in any case", async () => {
  const team = await app.createTeam();

  await team.invite("ana@MÜNCHEN.example");

  expect(await team.invitations(`email.contains=${encodeURIComponent("münchen")}`)).toHaveLength(1);
});
