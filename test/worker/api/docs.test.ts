import { expect, test } from "vitest";
import { dialects } from "../../../src/api/index.ts";
import { startApp } from "../../support/app.ts";
import { operations } from "../../support/contract.ts";

const app = startApp();
const branded = startApp({
  PRODUCT_NAME: '</title><b>"Acme"',
  ACCENT_COLOR: "#0a7d55",
  PUBLIC_URL: "https://teams.acme.example",
});
const bare = startApp({ ASSETS: { fetch: async () => new Response(null, { status: 404 }) } });

test("the reference and its documents are served from this host alone", async () => {
  const page = await app.anonymous.get("/docs");
  const sources = [...page.text.matchAll(/(?:src|href)="(\/[^"]+)"/g)].map(([, url]) => url);

  expect(page.text).not.toMatch(/https?:/);
  expect(sources).toHaveLength(4 + dialects.length);
  for (const url of sources) expect((await app.anonymous.get(url)).status, url).toBe(200);

  expect((await app.anonymous.get("/openapi.json")).body).toEqual(operations[0].document);
});

test("the page and the document carry the product's name, as text, and its colour and address", async () => {
  const page = await branded.anonymous.get("/docs");
  const { info } = (await branded.anonymous.get("/openapi.json")).body;

  expect(page.text).toContain("API reference · &lt;/title&gt;&lt;b&gt;&quot;Acme&quot;</title>");
  expect(page.text).not.toContain("<b>");
  expect(page.text).toContain("--scalar-color-accent: #0a7d55");

  expect(info.title).toBe('</title><b>"Acme"');
  expect(info.description).not.toContain("<b>");
  expect(info.description).toContain("curl https://teams.acme.example/v1/");
});

test("the script comes with its licences, and is not sent again to a browser that has it", async () => {
  const { headers } = await app.anonymous.get("/docs/scalar.js");
  const again = await app.anonymous.get("/docs/scalar.js", {
    "If-None-Match": headers.get("ETag"),
  });

  expect(again.status).toBe(304);
  expect((await app.anonymous.get("/docs/licenses.txt")).text).toMatch(
    /\(c\) 2023 Scalar.*^vue$/ms,
  );
});

test("without its script, the page still leads to each document", async () => {
  const page = await bare.anonymous.get("/docs");

  expect((await bare.anonymous.get("/docs/scalar.js")).status).toBe(404);
  for (const { documentPath } of dialects)
    expect(page.text).toContain(`<a href="${documentPath}">`);
});
