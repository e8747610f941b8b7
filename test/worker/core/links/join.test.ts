import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";

const app = startApp();

test("an API key cannot join another organization for its creator", async () => {
  const [own, other] = [await app.createTeam(), await app.createTeam()];
  const { token } = (await other.owner.post("/v1/organization/invite-links", { role: "admin" }))
    .body;

  for (const role of ["viewer", "owner"]) {
    const key = await own.createKey({ role });

    expect((await key.post("/v1/invite-links/join", { token })).status).toBe(403);
  }

  expect(await other.members()).toHaveLength(1);
});
