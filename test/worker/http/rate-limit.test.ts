import { expect, test } from "vitest";
import { freshEmail, startApp, statusesOf, travel } from "../../support/app.ts";
import { browserOf } from "../../support/pages.ts";

const app = startApp();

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
