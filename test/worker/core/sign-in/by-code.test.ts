import { describe, expect, test } from "vitest";
import {
  freshEmail,
  minutes,
  sortedStatusesOf,
  startApp,
  statusesOf,
  times,
  travel,
} from "../../../support/app.ts";

const app = startApp();
const trade = async (email, code) =>
  (await app.anonymous.post("/v1/auth/sessions", { email, code })).status;

describe("sign-in codes", () => {
  const trade = (email, code) => app.anonymous.post("/v1/auth/sessions", { email, code });
  const otherThan = (code) => String((Number(code) + 1) % 1e8).padStart(8, "0");

  test("known and unknown addresses get the same reply", async () => {
    const known = await app.signIn();
    const ask = (email) => app.anonymous.post("/v1/auth/codes", { email });
    const [first, second] = [await ask(known.email), await ask(freshEmail())];

    expect([first.status, first.text]).toEqual([second.status, second.text]);
  });

  test("a code works once, even when it is sent ten times at once", async () => {
    const email = freshEmail();
    const code = await app.mailedCode(email);

    expect(sortedStatusesOf(await times(10, () => trade(email, code)))).toEqual([
      201,
      ...Array(9).fill(401),
    ]);
  });

  test.each([
    [4, 201],
    [5, 401],
  ])("after %i wrong guesses the right code gives %i", async (guesses, status) => {
    const email = freshEmail();
    const code = await app.mailedCode(email);

    await times(guesses, () => trade(email, otherThan(code)));

    expect((await trade(email, code)).status).toBe(status);
  });

  test("a code is for one address and ten minutes", async () => {
    const [email, other] = [freshEmail(), freshEmail()];
    const code = await app.mailedCode(email);
    await app.mailedCode(other);

    expect((await trade(other, code)).body.code).toBe("invalid_code");
    travel(minutes(10));
    expect((await trade(email, code)).body.code).toBe("invalid_code");
  });

  test("an address gets an exact number of codes an hour", async () => {
    const email = freshEmail();
    const replies = await times(14, () => app.anonymous.post("/v1/auth/codes", { email }));

    expect(sortedStatusesOf(replies)).toEqual([...Array(10).fill(202), ...Array(4).fill(429)]);
    expect(
      Number(replies.find(({ status }) => status === 429).headers.get("Retry-After")),
    ).toBeGreaterThan(3000);
  });
});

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
