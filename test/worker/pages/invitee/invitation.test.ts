import { describe, expect, test } from "vitest";
import { messages } from "../../../../src/locales/index.ts";
import { days, freshEmail, startApp, travel } from "../../../support/app.ts";
import { codeFor, invited, stranger } from "../../../support/invitee-pages.ts";
import { browserOf } from "../../../support/pages.ts";

const app = startApp();

describe("an invitation's page", () => {
  test("says who invites, to what, as what and until when, and keeps their text as text", async () => {
    const { team, path } = await invited(
      { role: "admin", message: '<a href="//x">hi</a>' },
      "<b>Acme</b>",
    );
    const page = await stranger().open(path);

    expect(page.heading).toBe("Join <b>Acme</b>");
    expect(page.text).not.toMatch(/<b>|<a href="\/\/x/);
    expect(page.intents).toEqual(["accept", "decline"]);

    for (const fact of [team.owner.email, "Admin", "UTC", "&lt;a href="])
      expect(page.text).toContain(fact);
  });

  test("GET and HEAD change nothing, even for the invitee", async () => {
    const { browser, path, status } = await invited();

    expect((await browser.open(`${path}?intent=accept`)).intents).toContain("accept");
    expect((await browser.send("HEAD", path)).status).toBe(200);
    expect(await status()).toBe("pending");
  });

  test("its token alone accepts nothing", async () => {
    const { path, status } = await invited();
    const reply = await stranger().submit(path, "accept");

    expect(reply.location).toBe(`${path}?answer=accept`);
    expect(await status()).toBe("pending");
  });

  test.each([
    ["Ana.Ruiz@Example.com", "ana.ruiz@example.com"],
    ["o'neil+ops@example.com", "o'neil+ops@example.com"],
    ["eva@bücher.example", "eva@xn--bcher-kva.example"],
  ])("%s signs in as %s, comes back and accepts", async (invitedAs, email) => {
    const team = await app.createTeam();
    const path = `/invitations/${(await team.invite(invitedAs, { send_email: false })).token}`;
    const browser = stranger();

    const { location } = await browser.submit(`/sign-in?return_to=${path}`, "send-code", { email });
    expect((await browser.open(location)).valueOf("email")).toBe(email);

    const signedIn = await browser.submit(location, "verify", {
      email,
      code: await codeFor(email),
    });
    expect(signedIn.location).toBe(path);

    expect((await browser.submit(path, "accept")).location).toBe(path);
    expect((await browser.open(path)).heading).toBe("You have joined Acme");
    expect(await team.members()).toHaveLength(2);
  });

  test("accepting lands on the redirect, but not once its origin has left the allow-list", async () => {
    const redirect_url = "https://app.example.com/welcome";
    const { browser, person, path } = await invited({ redirect_url });
    const stricter = browserOf(startApp({ REDIRECT_ORIGINS: "" }), person);

    expect((await browser.submit(path, "accept")).location).toBe(redirect_url);
    expect((await stricter.submit(path, "accept")).location).toBe(path);
    expect((await stricter.open(path)).text).not.toContain(redirect_url);
  });

  test("declining is told to the invitee, and is a dead end for others", async () => {
    const { browser, path, status } = await invited();

    await browser.submit(path, "decline");

    expect(await status()).toBe("declined");
    expect((await browser.open(path)).heading).toBe("You declined this invitation");
    expect((await stranger().open(path)).heading).toBe("This invitation was declined");
  });

  const base = "/v1/organization/invitations";

  test.each([
    ["This invitation has expired", () => travel(days(7) + 3000)],
    [
      "This invitation was revoked",
      ({ team, invitation }) => team.owner.delete(`${base}/${invitation.id}`),
    ],
    [
      "A newer invitation was sent",
      ({ team, invitation }) => team.owner.post(`${base}/${invitation.id}/resend`),
    ],
    ["This invitation was already used", ({ browser, path }) => browser.submit(path, "accept")],
  ])("dead end, with no details: %s", async (heading, spoil) => {
    const setting = await invited({ message: "A private word" }, "Hidden Ltd");

    await spoil(setting);
    const page = await stranger().open(setting.path);

    expect([page.status, page.heading]).toEqual([410, heading]);
    expect(page.text).not.toMatch(/Hidden Ltd|private word|@example\.com/);
  });

  test("an unknown token is 404, in the browser's language", async () => {
    const page = await stranger().open("/invitations/nothing", {
      "Accept-Language": "ja, de-CH;q=0.8, en;q=0.5",
    });

    expect([page.status, page.heading]).toEqual([404, "Dieser Link ist ungültig"]);
  });

  test("another account is offered a switch, which ends its session", async () => {
    const team = await app.createTeam();
    const invitation = await team.invite(freshEmail(), { send_email: false });
    const other = await app.signIn();
    const browser = browserOf(app, other);
    const page = await browser.submit(`/invitations/${invitation.token}`, "accept");

    expect([page.status, page.heading]).toEqual([403, "This invitation is for another account"]);
    expect((await team.invitation(invitation.id)).status).toBe("pending");

    const email = page.valueOf("email");
    await browser.submit("/sign-in", "send-code", { email });
    await browser.submit("/sign-in/code", "verify", { email, code: await codeFor(email) });

    expect((await browser.open(`/invitations/${invitation.token}`)).intents).toContain("accept");
    expect((await other.get("/v1/me")).status).toBe(401);
  });

  test("a full organization says so, and the invitation stays pending", async () => {
    const { team, browser, path, status } = await invited();

    await team.setLimits({ max_members: 1 });
    const page = await browser.submit(path, "accept");

    expect([page.status, page.heading, await status()]).toEqual([
      409,
      "This organization is full",
      "pending",
    ]);
  });

  test("speaks the invitation's language, and otherwise the organization's", async () => {
    const team = await app.createTeam();

    await team.owner.patch("/v1/organization", { locale: "pt" });

    for (const locale of [...Object.keys(messages), undefined]) {
      const { token } = await team.invite(freshEmail(), { locale, send_email: false });
      const page = await stranger().open(`/invitations/${token}`);
      const spoken = locale ?? "pt";

      expect(page.heading).toBe(messages[spoken].pages.invitation.title("Acme"));
      expect(page.text).toContain(`<html lang="${spoken}">`);
      expect((await stranger().open(`/invitations/${token}?answer=accept`)).heading).toBe(
        messages[spoken].pages.signIn.codeTitle,
      );
    }
  });

  test("someone with no organization is led to their pending invitations", async () => {
    const { team, browser, path } = await invited();
    const anothers = await team.invite();
    const page = await browser.open((await browser.open("/dashboard")).location);

    expect(page.text).toContain(path);
    expect(page.text).not.toContain(anothers.token);
  });
});
