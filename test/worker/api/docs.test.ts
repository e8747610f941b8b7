import { expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { operations } from "../../support/contract.ts";

const app = startApp();

test("the reference and its documents are served from this host alone", async () => {
  const page = await app.anonymous.get("/docs");
  const sources = [...page.text.matchAll(/(?:src|href)="(\/[^"]+)"/g)].map(([, url]) => url);

  expect(page.text).not.toMatch(/https?:/);
  expect(sources).toHaveLength(4);
  for (const url of sources) expect((await app.anonymous.get(url)).status, url).toBe(200);

  expect((await app.anonymous.get("/openapi.json")).body).toEqual(operations[0].document);
});
