import { describe, expect, test } from "vitest";
import { freshEmail, minutes, startApp, statusesOf, times, travel } from "../../../support/app.ts";

const app = startApp();

const trade = async (email, code) =>
  (await app.anonymous.post("/v1/auth/sessions", { email, code })).status;

describe("with codes asked for in two tabs", () => {
  test.each([0, 1])("code %i works, and then neither does", async (typed) => {
    const email = freshEmail();
    const codes = [await app.mailedCode(email), await app.mailedCode(email)];

    expect(await trade(email, codes[typed])).toBe(201);
    expect([await trade(email, codes[0]), await trade(email, codes[1])]).toEqual([401, 401]);
  });

  test("each can still be guessed at only five times, and lasts its own ten minutes", async () => {
    const [guessed, slow] = [freshEmail(), freshEmail()];
    const [first, lapsing] = [await app.mailedCode(guessed), await app.mailedCode(slow)];

    await times(3, () => trade(guessed, "00000000"));
    travel(minutes(6));

    const [second, fresh] = [await app.mailedCode(guessed), await app.mailedCode(slow)];
    await trade(guessed, "00000000");
    await trade(guessed, "00000000");

    expect([await trade(guessed, first), await trade(guessed, second)]).toEqual([401, 201]);

    travel(minutes(4));
    expect([await trade(slow, lapsing), await trade(slow, fresh)]).toEqual([401, 201]);
  });
});

test("a successful sign-in spends no budget, and a wrong guess wins none back", async () => {
  const strict = startApp({ SIGN_IN_CODES_PER_HOUR: "2" });
  const email = freshEmail();
  const ask = () => strict.anonymous.post("/v1/auth/codes", { email });

  for (let count = 0; count < 4; count++) await strict.signIn(email);

  expect(statusesOf([await ask(), await ask()])).toEqual([202, 202]);
  await trade(email, "00000000");
  expect((await ask()).status).toBe(429);
});
