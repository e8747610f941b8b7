import { expect, inject, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { bytesOf, rehearse } from "../../support/bulk.ts";

const app = startApp();
const { "expected.json": expectations, ...files } = inject("sampleLists");
const expected = JSON.parse(atob(expectations));

// The first has no address, and in the second either column could be the person's own.
const refused = ["github-org-members.csv", "sheet-company-and-contact.csv"];

test.each(Object.keys(files))("%s is read as its admin means it", async (name) => {
  const { invite, or_refuse_naming: cause } = expected[name];
  const reply = await rehearse((await app.createTeam()).owner, bytesOf(atob(files[name])));

  expect(reply).toMatchObject(
    refused.includes(name)
      ? { status: 400, detail: expect.stringMatching(new RegExp(cause, "i")) }
      : { invited: invite, failed: [] },
  );
});
