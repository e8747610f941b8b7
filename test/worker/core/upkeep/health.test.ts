import { env } from "cloudflare:workers";
import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { countOf } from "../../../support/storage.ts";

const app = startApp();

test("a database that still reads and is full shows in /health", async () => {
  let writes = false;

  const DB = {
    prepare(sql) {
      writes ||= /^insert/.test(sql);
      return env.DB.prepare(sql);
    },
    batch: (statements) =>
      writes
        ? Promise.reject(new Error("D1_ERROR: Exceeded maximum DB size"))
        : env.DB.batch(statements),
  };

  const { status, body } = await startApp({ DB }).anonymous.get("/health");

  expect([status, body.detail]).toEqual([503, expect.stringContaining("is full")]);
});

test("a health check leaves nothing behind", async () => {
  expect((await app.anonymous.get("/health")).status).toBe(200);
  expect(await countOf("nonces")).toBe(0);
});
