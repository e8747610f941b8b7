import { expect, test } from "vitest";
import { startApp } from "../../support/app.ts";

const path = "/v1/organization/invitations";

test("CORS answers only the listed origins, and never with credentials", async () => {
  const host = startApp({ CORS_ORIGINS: "https://app.example.com" });
  const preflight = async (Origin) =>
    (
      await host.anonymous.send("OPTIONS", path, undefined, {
        Origin,
        "Access-Control-Request-Method": "POST",
      })
    ).headers;
  const allowed = await preflight("https://app.example.com");

  expect([
    allowed.get("Access-Control-Allow-Origin"),
    allowed.get("Access-Control-Allow-Credentials"),
  ]).toEqual(["https://app.example.com", null]);
  expect((await preflight("https://other.example")).get("Access-Control-Allow-Origin")).toBeNull();

  const refused = await host.anonymous.get(path, { Origin: "https://app.example.com" });
  expect([refused.status, refused.headers.get("Access-Control-Allow-Origin")]).toEqual([
    401,
    "https://app.example.com",
  ]);
});
