import { expect, test } from "vitest";
import { days, freshEmail, heldQueue, startApp, travel } from "../../../support/app.ts";
import { invited, stranger } from "../../../support/invitee-pages.ts";
import { browserOf } from "../../../support/pages.ts";

const app = startApp();

const askers = async (team) =>
  (await team.owner.get("/v1/organization/join-requests")).body.items.map(({ user }) => user.email);

test("the signed-in invitee can ask again, and others are only led to sign in", async () => {
  const { team, person, path, browser } = await invited({}, "Hidden Ltd");
  const other = browserOf(app, await app.signIn());

  travel(days(7) + 3000);

  for (const visitor of [stranger(), other]) {
    const page = await visitor.open(path);
    const attempt = await visitor.submit(path, "ask");

    expect(page.text).toContain('href="/sign-in?');
    expect(page.intents).not.toContain("ask");
    expect(page.text + attempt.text).not.toMatch(new RegExp(`Hidden Ltd|${person.email}`));
  }

  expect(await askers(team)).toEqual([]);
  expect((await browser.open(path)).intents).toContain("ask");
  expect((await browser.submit(path, "ask")).heading).toBe("Your request is sent");
  expect(await askers(team)).toEqual([person.email]);
});

test("the mail's link is enough to ask again", async () => {
  const queue = heldQueue();
  const mailing = startApp({ ACCEPT_FROM_MAIL: "true", MAIL_QUEUE: queue });
  const team = await app.createTeam();
  const email = freshEmail();

  await team.owner.on(mailing).post("/v1/organization/invitations", { email, role: "member" });
  await mailing.consume(queue.take());

  const [path] = /\/invitations\/\S+/.exec((await mailing.mailFor(email))[0].text);

  travel(days(7) + 3000);

  expect((await browserOf(mailing).open(path)).intents).toEqual(["ask"]);
  expect((await browserOf(mailing).submit(path, "ask")).heading).toBe("Your request is sent");
  expect(await askers(team)).toEqual([email]);
});
