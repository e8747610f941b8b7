import { describe, expect, test } from "vitest";
import {
  days,
  freshEmail,
  heldQueue,
  minutes,
  origin,
  sortedStatusesOf,
  startApp,
  times,
  travel,
} from "../../../support/app.ts";
import { startIssuer } from "../../../support/issuer.ts";
import { browserOf } from "../../../support/pages.ts";
import { tablesHolding } from "../../../support/storage.ts";

const app = startApp();
const urlFor = async (person, body) => (await person.post("/v1/portal-sessions", body)).body.url;
const isSignedIn = async (browser) => (await browser.open("/account")).status === 200;

test("signs that person in, once, and leads where it was asked to", async () => {
  const person = await app.appUser();
  const url = await urlFor(person, { return_to: `${origin}/invitations` });
  const browser = browserOf(app);

  await browser.send("HEAD", url);

  expect(await tablesHolding(/portal\/(\w+)/.exec(url)[1])).toEqual([]);
  expect((await browser.open(url)).location).toBe(`${origin}/invitations`);
  expect((await browser.open("/account")).text).toContain(person.email);
  expect((await browserOf(app).open(url)).status).toBe(410);
});

test("of simultaneous uses, one wins", async () => {
  const { sign } = await startIssuer();
  const url = await urlFor(await sign({ email: freshEmail() }));

  expect(sortedStatusesOf(await times(3, () => browserOf(app).open(url)))).toEqual([303, 410, 410]);
});

test("lasts two minutes, and its session half a day", async () => {
  const person = await app.appUser();
  const [used, late] = [await urlFor(person), await urlFor(person)];
  const browser = browserOf(app);

  await browser.open(used);
  travel(minutes(2));

  expect([(await browserOf(app).open(late)).status, await isSignedIn(browser)]).toEqual([
    410,
    true,
  ]);

  travel(days(0.5));
  expect(await isSignedIn(browser)).toBe(false);
});

test.each(["https://evil.example/", "//evil.example", "/.//evil.example", "javascript:1"])(
  "never leads to %s",
  async (return_to) => {
    const person = await app.appUser();

    expect((await person.post("/v1/portal-sessions", { return_to })).status).toBe(400);
    expect(
      (await browserOf(app).open(`${await urlFor(person)}?return_to=${return_to}`)).location,
    ).toBe("/dashboard");
  },
);

describe("SIGN_IN_URL", () => {
  const host = startApp({ SIGN_IN_URL: "https://app.example.com/usher?from=usher" });

  test("takes a signed-out visitor to the app, and a portal session brings them back", async () => {
    const browser = browserOf(host);
    const there = new URL((await browser.open("/account")).location);
    const url = await urlFor(await app.appUser(), {
      return_to: there.searchParams.get("return_to"),
    });

    expect([there.origin, there.searchParams.get("from")]).toEqual([
      "https://app.example.com",
      "usher",
    ]);
    expect((await browser.open(url)).location).toBe(`${origin}/account`);
  });

  test("leaves staff Usher's own sign-in, and signing out does not sign back in", async () => {
    const browser = browserOf(host);
    const pageAfter = async (reply) => (await browser.open((await reply).location)).status;

    expect(await pageAfter(browser.open("/staff"))).toBe(200);
    expect(await pageAfter(browser.submit("/sign-out", "sign-out", { from: "/dashboard" }))).toBe(
      200,
    );
  });
});

describe("MAILED_CODES", () => {
  const queue = heldQueue();
  const [staffOnly, off] = ["staff", "off"].map((MAILED_CODES) =>
    startApp({ MAILED_CODES, CODE_QUEUE: queue }),
  );

  test("ends the sessions that came from a code, and no others", async () => {
    const [person, staff] = [
      await app.signIn(),
      await app.signIn(freshEmail("staff", "staff.example")),
    ];
    const browser = browserOf(off);
    const statusOf = async (caller, host) => (await caller.on(host).get("/v1/me")).status;

    await browser.open(await urlFor(await app.appUser()));

    expect([
      await statusOf(person, staffOnly),
      await statusOf(staff, staffOnly),
      await statusOf(staff, off),
    ]).toEqual([401, 200, 401]);
    expect(await isSignedIn(browser)).toBe(true);
  });

  test("for staff only, answers everyone alike and mails only staff", async () => {
    const ask = async (host, email) => [
      (await host.anonymous.post("/v1/auth/codes", { email })).status,
      queue.take().length,
    ];

    expect(await ask(staffOnly, freshEmail())).toEqual([202, 0]);
    expect(await ask(staffOnly, freshEmail("staff", "staff.example"))).toEqual([202, 1]);
    expect(await ask(off, freshEmail("staff", "staff.example"))).toEqual([403, 0]);
  });

  test("takes no code from before the change, and offers no form when off", async () => {
    const email = freshEmail();
    const body = { email, code: await app.mailedCode(email) };

    expect((await staffOnly.anonymous.post("/v1/auth/sessions", body)).status).toBe(401);
    expect((await off.anonymous.post("/v1/auth/sessions", body)).status).toBe(403);
    expect((await browserOf(off).open("/sign-in")).intents).toEqual([]);
  });
});
