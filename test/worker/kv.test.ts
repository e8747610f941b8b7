import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import {
  days,
  freshEmail,
  meteredDatabase,
  minutes,
  startApp,
  statusesOf,
  times,
  travel,
} from "../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";

const failing = async () => {
  throw new Error("KV PUT failed: 429 Too Many Requests");
};

const stores = {
  working: env.KV,
  stale: { get: async () => null, put: (...args) => env.KV.put(...args) },
  down: { get: failing, put: failing },
};

describe.each(Object.keys(stores))("idempotency while KV is %s", (state) => {
  const host = startApp({ KV: stores[state] });
  const key = { "Idempotency-Key": "first" };

  test("a retry gets the first reply, even after things have moved on, and sends no second mail", async () => {
    const team = await app.createTeam();
    const email = freshEmail();
    const first = await team.owner
      .on(host)
      .post(path, { email, role: "member", metadata: { a: 1, b: 2 } }, key);

    await app.mailFor(email);
    await team.owner.delete(`${path}/${first.body.id}`);

    const retry = await team.owner
      .on(host)
      .post(path, { metadata: { b: 2, a: 1 }, role: "member", email, idempotency_key: "first" });

    expect([retry.status, retry.body.token, retry.headers.get("Idempotent-Replayed")]).toEqual([
      201,
      first.body.token,
      "true",
    ]);
    expect(retry.text).toBe(first.text);
    expect(await team.events("invitation.created")).toHaveLength(1);
    expect(await app.mailbox(email)).toHaveLength(1);
  });

  test("ten at once make one change", async () => {
    const team = await app.createTeam();
    const body = { email: freshEmail(), role: "member" };
    const replies = await times(10, () => team.owner.on(host).post(path, body, key));

    expect(statusesOf(replies)).toEqual(Array(10).fill(201));
    expect(new Set(replies.map(({ text }) => text)).size).toBe(1);
    expect(await team.events("invitation.resent")).toEqual([]);
  });

  test("another request under the key is refused, until 24 hours have passed", async () => {
    const team = await app.createTeam();
    const invite = () =>
      team.owner.on(host).post(path, { email: freshEmail(), role: "member" }, key);

    await invite();
    expect((await invite()).body.code).toBe("idempotency_key_reused");

    travel(days(1));
    expect((await invite()).status).toBe(201);
  });
});

describe("an idempotency key", () => {
  const key = { "Idempotency-Key": '"quoted"' };

  test("is scoped to caller, organization and route", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const second = (await team.owner.post("/v1/organizations", { name: "Second" }, key)).body;
    const body = { email: freshEmail(), role: "member" };

    const first = await team.owner.post(path, body, key);

    const replies = [
      first,
      await admin.post(path, body, key),
      await team.owner.post(path, body, { ...key, "X-Organization-Id": second.id }),
      await team.owner.post(`${path}/${first.body.id}/resend`, {}, key),
    ];

    expect(new Set(replies.map((reply) => reply.body.token)).size).toBe(4);
    expect(statusesOf(replies)).toEqual([201, 200, 201, 200]);
  });

  test("is served from KV, and only after authentication", async () => {
    const database = meteredDatabase();
    const team = await app.createTeam();
    const apiKey = (await team.createKey()).on(startApp({ DB: database.binding }));
    const invite = () => apiKey.post(path, { email: "cached@example.com", role: "member" }, key);

    await invite();
    expect(await database.measure(invite)).toMatchObject({
      trips: 1,
      rowsWritten: 0,
      reply: { status: 201 },
    });

    await team.owner.delete(`/v1/api-keys/${apiKey.id}`);
    expect((await invite()).status).toBe(401);
  });

  test("is not used up by a refusal", async () => {
    const team = await app.createTeam();
    const invite = async () =>
      (await team.owner.post(path, { email: "later@example.com", role: "member" }, key)).status;

    await team.setLimits({ plan: "free" });
    expect(await invite()).toBe(409);

    await team.setLimits({ plan: "pro" });
    expect(await invite()).toBe(201);
  });
});

describe("request limits", () => {
  const limits = { RATE_LIMIT_PER_MINUTE: "20", RATE_LIMIT_WRITES_PER_MINUTE: "5" };
  const startOfMinute = () => {
    travel(0);
    travel(minutes(1) - (Date.now() % minutes(1)));
  };
  const passed = (replies) => replies.filter(({ status }) => status !== 429).length;

  test.each(Object.keys(stores))(
    "count writes and all requests for each credential while KV is %s",
    async (state) => {
      const host = startApp({ ...limits, KV: stores[state] });
      const [busy, quiet] = [(await app.signIn()).on(host), (await app.signIn()).on(host)];
      startOfMinute();

      expect(passed(await times(8, () => busy.patch("/v1/me", { name: "Busy" })))).toBe(5);
      expect(passed(await times(20, () => busy.get("/v1/me")))).toBe(15);

      expect(Object.fromEntries((await busy.get("/v1/me")).headers)).toMatchObject({
        "retry-after": "60",
        "x-ratelimit-limit": "20",
        "x-ratelimit-remaining": "0",
        "x-ratelimit-reset": String(Date.now() / 1000 + 60),
      });

      expect((await quiet.get("/v1/me")).headers.get("X-RateLimit-Remaining")).toBe("19");

      travel(minutes(1));
      expect((await busy.get("/v1/me")).status).toBe(200);
    },
  );

  test("count invented credentials against the network, and leave valid ones from there alone", async () => {
    const host = startApp(limits);
    const person = (await app.signIn()).on(host);
    const from = (ip) => ({ "CF-Connecting-IP": ip });
    const invented = (index) => host.bearer(`ses_${String(index).padStart(43, "0")}`);
    startOfMinute();

    expect(
      passed(await times(25, (index) => invented(index).get("/v1/me", from(`2001:db8::${index}`)))),
    ).toBe(20);
    expect((await host.anonymous.get("/health", from("2001:db8::ffff"))).status).toBe(429);
    expect((await host.anonymous.get("/health", from("2001:db8:0:1::1"))).status).toBe(200);
    expect((await person.get("/v1/me", from("2001:db8::1"))).status).toBe(200);
  });

  test("are shared between isolates through KV, with at most one write a second from each", async () => {
    const writes = [];
    const KV = {
      get: (...args) => env.KV.get(...args),
      put: (...args) => writes.push(Date.now()) && env.KV.put(...args),
    };
    const person = await app.signIn();
    const [here, there] = [person.on(startApp({ ...limits, KV })), person.on(startApp(limits))];
    startOfMinute();

    for (let request = 0; request < 20; request++) {
      travel(request % 5 === 4 ? 1000 : 0);
      await here.get("/v1/me");
    }

    expect(new Set(writes).size).toBe(writes.length);
    expect(writes.length).toBeLessThanOrEqual(10);
    expect([(await there.get("/v1/me")).status, (await there.get("/v1/me")).status]).toEqual([
      200, 429,
    ]);
  });
});
