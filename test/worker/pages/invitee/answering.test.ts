import { describe, expect, test } from "vitest";
import { freshEmail, heldQueue, startApp } from "../../../support/app.ts";
import { browserOf } from "../../../support/pages.ts";
import { dumpKv, tablesHolding } from "../../../support/storage.ts";

const APP_URL = "https://app.example.com/home";

/** An invitation, and the link in its mail, under these settings. */
async function mailed(settings = {}, prepare = () => {}) {
  const queue = heldQueue();
  const app = startApp({ ACCEPT_FROM_MAIL: "true", MAIL_QUEUE: queue, ...settings });
  const team = await startApp().createTeam();

  await prepare(team);

  const invite = async (email) => {
    const { body } = await team.owner
      .on(app)
      .post("/v1/organization/invitations", { email, role: "admin" });

    await app.consume(queue.take());

    const [mail] = await app.mailFor(email);
    const link = new URL(/View invitation: (\S+)/.exec(mail.text)[1]);

    return {
      ...body,
      mail,
      link: link.href,
      proof: link.searchParams.get("proof"),
      path: link.pathname,
    };
  };

  const invitation = await invite(freshEmail());
  const status = async () => (await team.invitation(invitation.id)).status;
  const code = async () => /^\d{8}$/m.exec((await app.mailFor(invitation.email, 2))[0].text)[0];

  return { ...invitation, app, team, invite, status, code, browser: browserOf(app) };
}

describe("with the mail's proof", () => {
  test("a look changes nothing, and one post joins, names and lands, with no session", async () => {
    const { link, browser, status, team, email } = await mailed({ APP_URL });

    expect((await browser.open(link)).text).toContain('name="name"');
    await browser.send("HEAD", link);
    expect(await status()).toBe("pending");

    expect((await browser.submit(link, "accept", { name: "Ana Ruiz" })).location).toBe(APP_URL);
    expect((await team.members())[0]).toMatchObject({
      email,
      role: "admin",
      display_name: "Ana Ruiz",
    });
    expect([...browser.cookies]).toEqual([]);
    expect((await browser.open(link)).heading).toBe("You have joined Acme");
  });

  test("one post declines", async () => {
    const { link, browser, status } = await mailed();

    expect((await browser.submit(link, "decline")).heading).toBe("You declined this invitation");
    expect(await status()).toBe("declined");
  });

  test("a forwarded mail admits the invited address and nobody else, and renames nobody", async () => {
    const { app, team, invite } = await mailed();
    const [invitee, other] = [await app.appUser(freshEmail(), { name: "Ana" }), await app.signIn()];
    const { link } = await invite(invitee.email);

    await browserOf(app, other).submit(link, "accept", { name: "Mallory" });

    expect(
      (await team.members()).map(({ user_id, display_name }) => [user_id, display_name]),
    ).toEqual([
      [invitee.id, "Ana"],
      [team.owner.id, null],
    ]);
  });

  test("no reply, page, store or tenant's own text shows it", async () => {
    const mail_intro = "See https://evil.example/?u={invitationUrl}";
    const words = { mail_intro, mail_subject: "{invitationUrl}" };
    const { app, link, proof, mail, browser, team, invitation_url } = await mailed(
      {},
      ({ owner }) => owner.patch("/v1/organization", words),
    );
    const signedIn = browserOf(app, await app.signIn());
    const pages = [
      await browser.open(link),
      await signedIn.open(link),
      await browser.submit(link, "accept"),
    ];

    const shown = [
      invitation_url,
      mail.subject,
      mail.text.split("\n")[0],
      JSON.stringify([await team.events(), await team.invitations("status=accepted")]),
      ...pages.map(({ text, headers }) => text + JSON.stringify([...headers])),
    ];

    expect(proof).toMatch(/^\w{22}$/);
    expect(shown.filter((text) => text.includes(proof))).toEqual([]);
    expect(await tablesHolding(proof)).toEqual([]);
    expect(await dumpKv()).not.toContain(proof);
  });

  test("it works with a full stop after it, and for no other token", async () => {
    const { link, path, browser, invite, status } = await mailed();
    const other = await invite(freshEmail());

    await browser.submit(`${path}?proof=${other.proof}`, "accept");
    await browser.submit(`${path}?proof=.`, "accept");
    expect(await status()).toBe("pending");

    await browser.submit(`${link}.`, "accept");
    expect(await status()).toBe("accepted");
  });

  test("it ends with a resend, and when the setting is turned off", async () => {
    const { link, browser, invite, email, status } = await mailed();

    await browserOf(startApp()).submit(link, "accept");
    await invite(email);

    expect((await browser.submit(link, "accept")).heading).toBe("A newer invitation was sent");
    expect(await status()).toBe("pending");
  });

  test.each([{ ACCEPT_FROM_MAIL: "" }, { INVITATION_URL: "https://app.example.com/join/{token}" }])(
    "under %j no mail has one",
    async (settings) => {
      const { link, invitation_url } = await mailed(settings);

      expect(link).toBe(invitation_url);
    },
  );
});

describe("without it", () => {
  test.each([
    ["accept", "accepted"],
    ["decline", "declined"],
  ])("the code completes an %s, and its mail says so", async (answer, outcome) => {
    const { app, path, browser, status, code, email } = await mailed();

    expect((await browser.open(path)).intents).toEqual(["accept", "decline"]);

    const { location } = await browser.submit(path, answer);
    const right = await code();

    expect((await app.mailbox(email))[0].text).toContain(`to ${answer} the invitation to Acme`);
    expect((await browser.submit(location, "verify", { email, code: "00000000" })).alert).toMatch(
      /wrong/,
    );
    expect(await status()).toBe("pending");

    await browser.submit(location, "verify", { email, code: right });

    expect(await status()).toBe(outcome);
  });

  test("someone with no name is then asked for one, and may skip it", async () => {
    const { path, browser, code, email, team } = await mailed({ APP_URL });
    const { location } = await browser.submit(path, "accept");
    const next = await browser.submit(location, "verify", { email, code: await code() });
    const page = await browser.open(next.location);

    expect(page.text).toContain(`href="${APP_URL}">Skip`);
    expect(
      (await browser.submit(path, "name", { name: "Ana", to: page.valueOf("to") })).location,
    ).toBe(APP_URL);
    expect((await team.members())[0].display_name).toBe("Ana");
  });

  test("the inviter's own code does not complete it", async () => {
    const { app, path, browser, status, team } = await mailed();
    const { email } = team.owner;

    await browser.submit(`${path}?answer=accept`, "verify", {
      email,
      code: await app.mailedCode(email),
    });

    expect(await status()).toBe("pending");
  });

  test("with SIGN_IN_URL, answering leads to the app's login and sends no code", async () => {
    const { app, path, browser, email, invitation_url } = await mailed({
      SIGN_IN_URL: "https://app.example.com/usher",
    });
    const { location } = await browser.submit(path, "accept");

    expect(new URL(location).searchParams.get("return_to")).toBe(invitation_url);
    expect(await app.mailbox(email)).toHaveLength(1);
  });
});
