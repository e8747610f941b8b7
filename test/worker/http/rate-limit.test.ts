import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { freshEmail, minutes, startApp, statusesOf, times, travel } from "../../support/app.ts";
import { stores } from "../../support/kv-stores.ts";
import { browserOf } from "../../support/pages.ts";

const app = startApp();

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

test("a valid credential on a public route is counted for itself, and an invented one for its network", async () => {
  const host = startApp({ RATE_LIMIT_WRITES_PER_MINUTE: "3" });
  const team = await app.createTeam();
  const { token } = await team.invite();
  const keys = [await team.createKey(), await team.createKey()];

  const lookUps = async (caller, count) => {
    const replies = [];
    while (replies.length < count)
      replies.push(await caller.on(host).post("/v1/invitations/lookup", { token }));

    return statusesOf(replies);
  };

  travel(0);

  expect(await lookUps(keys[0], 4)).toEqual([200, 200, 200, 429]);
  expect(await lookUps(keys[1], 1)).toEqual([200]);
  expect((await host.anonymous.post("/v1/auth/codes", { email: freshEmail() })).status).toBe(202);

  expect(await lookUps(app.bearer(`ses_${"a".repeat(43)}`), 3)).toEqual([200, 200, 429]);
  expect((await browserOf(host, team.owner).submit("/sign-out", "sign-out")).status).toBe(303);
});
