import { expect, test } from "vitest";
import { dashboard } from "../../../support/dashboard.ts";
import { memberOf, v1 } from "../../../support/roles.ts";

test("a team is made, filled from a search, emptied, renamed and deleted", async () => {
  const { team, base, owner } = await dashboard();
  const person = await team.addMember();

  await owner.submit(`${base}/teams`, "create", { name: "Design" });

  const [{ id }] = (await team.owner.get(`${v1}/teams`)).body.items;
  const path = `${base}/teams/${id}`;
  const found = await owner.open(`${path}?search=${person.email}`);

  await owner.submit(path, "put", { user: found.valueOf("user") });
  expect((await memberOf(team, person)).teams).toEqual([id]);
  expect((await owner.open(path)).intents).toContain("take");

  await owner.submit(path, "take", { user: person.id });
  expect((await memberOf(team, person)).teams).toEqual([]);

  await owner.submit(path, "save", { name: "Brand" });
  expect((await owner.open(path)).heading).toBe("Brand");

  await owner.submit(`${base}/teams`, "delete", { id });
  expect((await owner.open(path)).status).toBe(404);
});
