import { env } from "cloudflare:workers";
import { expect, test, vi } from "vitest";
import { freshEmail, heldQueue, startApp } from "../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

const levels = ["info", "warn", "error"];

function watchLog() {
  const spies = levels.map((level) => vi.spyOn(console, level));

  return () => spies.flatMap(({ mock }) => mock.calls.map(([line]) => JSON.parse(line)));
}

const failingWith = (message) => ({
  prepare: (sql) => env.DB.prepare(sql),
  batch: () => Promise.reject(new Error(`D1_ERROR: ${message}`)),
});

test("no line is written during a request whose URL may hold a token or an address", async () => {
  const team = await app.createTeam();
  const { token, id } = await team.invite(freshEmail(), { send_email: false });
  const lines = watchLog();

  const secretive = [
    `/invitations/${token}`,
    `/join/${token}`,
    `/api/invitations/${token}`,
    `/mistyped/${token}`,
    `/sign-in?return_to=/invitations/${token}`,
    `${invitations}/${token}`,
    `${invitations}?email.contains=ana`,
    "/v1/organization/members?search=ruiz",
  ];

  for (const path of secretive) await team.owner.get(path);
  await team.owner.get(`${invitations}/${id}`);
  await team.owner.get(`/api/organizations/${team.slug}/members?role=owner`);

  expect(lines().filter(({ event }) => event === "request")).toMatchObject([
    { status: 200 },
    { status: 200 },
  ]);
});

test("a failure during such a request is written by the queue's consumer", async () => {
  const queue = heldQueue();
  const broken = startApp({ DB: failingWith("Network connection lost."), WEBHOOK_QUEUE: queue });
  const lines = watchLog();
  const { headers } = await broken.anonymous.get(`/api/invitations/${"a".repeat(32)}`);

  expect(lines()).toEqual([]);
  await app.consume(queue.take(), "usher-webhooks");

  expect(lines()).toMatchObject([
    { event: "database_unavailable", request_id: headers.get("X-Request-Id") },
  ]);
});

test.each([
  ["Exceeded maximum DB size", "full"],
  ["Your account has exceeded D1's maximum account storage limit", "full"],
  ["Your account has exceeded D1's free tier daily row write limit", "quota"],
  ["D1 DB is overloaded. Too many requests queued.", "overloaded"],
  ["D1 DB storage operation exceeded timeout which caused object to be reset.", "query_too_heavy"],
  ["Network connection lost.", "connection_lost"],
  ["Something about ana@example.com", "unknown"],
])("D1's %j is logged as %s, by requests and by the sweep", async (message, cause) => {
  const broken = startApp({ DB: failingWith(message) });
  const lines = watchLog();

  expect((await broken.anonymous.get("/health")).status).toBe(503);
  await expect(broken.sweep()).rejects.toThrow();

  expect(lines()).toContainEqual(expect.objectContaining({ event: "database_unavailable", cause }));
  expect(lines()).toContainEqual(expect.objectContaining({ event: "sweep_task_failed", cause }));
  expect(JSON.stringify(lines())).not.toContain(message);
});
