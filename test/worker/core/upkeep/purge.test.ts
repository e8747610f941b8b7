import { expect, test } from "vitest";
import { startApp, times } from "../../../support/app.ts";
import { countOf } from "../../../support/storage.ts";

const app = startApp();

test("one sweep purges 120 deleted organizations", async () => {
  const person = await app.signIn();

  await times(120, async () => {
    const { id } = (await person.post("/v1/organizations", { name: "Brief" })).body;

    await person.delete("/v1/organization", { "X-Organization-Id": id });
  });

  expect(await countOf("organizations where deleted_at is not null")).toBe(120);
  await app.sweep();
  expect(await countOf("organizations where deleted_at is not null")).toBe(0);
});
