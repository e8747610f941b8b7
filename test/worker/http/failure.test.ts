import { beforeAll, expect, test, vi } from "vitest";
import { startApp } from "../../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";
const good = { email: "ana@example.com", role: "member" };
let team: Awaited<ReturnType<typeof app.createTeam>>;

beforeAll(async () => {
  team = await app.createTeam();
});

test("a fault of our own is a 500 that says nothing, and its log line holds no value", async () => {
  const logged = vi.spyOn(console, "error");
  const DB = {
    prepare: () => {
      throw new TypeError("bad value ana@example.com");
    },
  };
  const { status, text, headers } = await team.owner.on(startApp({ DB })).post(path, good);

  expect(status).toBe(500);
  expect(JSON.parse(logged.mock.calls[0][0])).toMatchObject({
    event: "request_failed",
    request_id: headers.get("X-Request-Id"),
  });
  expect(text + logged.mock.calls).not.toMatch(/ana@|bad value/);
});
