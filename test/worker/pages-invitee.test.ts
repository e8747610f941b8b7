import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { messages } from "../../src/locales/index.ts";
import { days, freshEmail, origin, startApp, travel } from "../support/app.ts";
import { browserOf } from "../support/pages.ts";

const app = startApp();
const stranger = () => browserOf(app);

async function invited(fields = {}, name = "Acme") {
  const team = await app.createTeam(name);
  const person = await app.signIn();
  const invitation = await team.invite(person.email, { send_email: false, ...fields });
  const status = async () => (await team.invitation(invitation.id)).status;

  return {
    team,
    person,
    invitation,
    status,
    path: `/invitations/${invitation.token}`,
    browser: browserOf(app, person),
  };
}

const codeFor = async (email) => /^\d{8}$/m.exec((await app.mailFor(email))[0].text)[0];

describe("an invitation's page", () => {
  test("says who invites, to what, as what and until when, and keeps their text as text", async () => {
    const { team, path } = await invited(
      { role: "admin", message: '<a href="//x">hi</a>' },
      "<b>Acme</b>",
    );
    const page = await stranger().open(path);

    expect(page.heading).toBe("Join <b>Acme</b>");
    expect(page.text).not.toMatch(/<b>|<a href="\/\/x/);
    expect(page.intents).toEqual(["send-code"]);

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

    expect(reply.location).toBe(`/sign-in?return_to=${encodeURIComponent(path)}`);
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
      expect(page.text).toContain(`lang=${spoken}"`);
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

describe("a shared link's page", () => {
  async function shared(fields = {}) {
    const team = await app.createTeam();
    const link = (
      await team.owner.post("/v1/organization/invite-links", { role: "viewer", ...fields })
    ).body;

    return { team, link, path: `/join/${link.token}` };
  }

  test("admits as many as it allows, then says that it is used up", async () => {
    const { team, path } = await shared({ max_uses: 1 });
    const browser = browserOf(app, await app.signIn());

    await browser.open(path);
    expect(await team.members()).toHaveLength(1);

    expect((await browser.submit(path, "join")).heading).toBe("You have joined Acme");
    expect((await stranger().open(path)).heading).toBe("This link is used up");
  });

  test("refuses a look-alike domain, and leaves a member's role as it is", async () => {
    const { team, path } = await shared({ allowed_domains: ["acme.example"] });
    const outsider = browserOf(app, await app.signIn("x@notacme.example"));

    expect((await outsider.submit(path, "join")).heading).toBe("This link is not for your address");
    expect((await browserOf(app, team.owner).submit(path, "join")).text).toContain(
      "Your role: Owner",
    );
    expect(await team.members()).toHaveLength(1);
  });

  test("says whether it expired or was revoked", async () => {
    const { team, link, path } = await shared();

    travel(days(8));
    expect((await stranger().open(path)).heading).toBe("This link has expired");

    await team.owner.delete(`/v1/organization/invite-links/${link.id}`);
    expect((await stranger().open(path)).heading).toBe("This link was revoked");
  });
});

describe("signing in", () => {
  test("looks the same for a known and an unknown address", async () => {
    const stepsFor = async (email) => {
      const browser = stranger();
      const sent = await browser.submit("/sign-in", "send-code", { email });
      const wrong = await browser.submit(sent.location, "verify", { email, code: "00000000" });

      return [sent.status, sent.location, wrong.status, wrong.text.replaceAll(email, "")];
    };

    const known = await stepsFor((await app.signIn()).email);

    expect(known).toEqual(await stepsFor(freshEmail()));
    expect(known[3]).toContain("That code is wrong");
  });

  test("a bad address is refused and kept", async () => {
    const page = await stranger().submit("/sign-in", "send-code", { email: 'ana"@' });

    expect([page.status, page.valueOf("email")]).toEqual([400, 'ana"@']);
    expect(page.alert).toContain("whole email address");
  });

  const landing = async (from) =>
    (await stranger().submit("/sign-out", "sign-out", { from })).location;

  test.each([
    "//elsewhere.example",
    "/\\elsewhere.example",
    "/\t/elsewhere.example",
    "/.//elsewhere.example",
    "/x\r\nSet-Cookie: a=b",
    "https://elsewhere.example",
    "https://app.example.com@elsewhere.example",
    "javascript:alert(1)",
  ])("never returns to %j", async (address) => {
    const path = `/sign-in?return_to=${encodeURIComponent(address)}`;
    const { location } = await stranger().submit(path, "send-code", { email: freshEmail() });

    expect(new URL(location, origin).searchParams.get("return_to")).toBe("/dashboard");
    expect(await landing(address)).toBe("/dashboard");
  });

  test("returns only to this site or an allowed origin, however the address is spelt", async () => {
    const pieces = fc.constantFrom(
      "/",
      "/",
      "\\",
      ".",
      "..",
      "%2e",
      "%2f",
      " ",
      "\t",
      "@",
      "?",
      "https:",
      "é",
      "a.example",
    );

    expect(await landing("https://app.example.com/a?b=c")).toBe("https://app.example.com/a?b=c");

    await fc.assert(
      fc.asyncProperty(fc.array(pieces, { maxLength: 6 }), async (parts) => {
        expect(new URL(await landing(`/${parts.join("")}`), origin).origin).toBe(origin);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  test("signing out ends the session, and a GET does not", async () => {
    const person = await app.signIn();
    const browser = browserOf(app, person);

    await browser.open("/sign-out");
    expect((await person.get("/v1/me")).status).toBe(200);

    await browser.submit("/sign-out", "sign-out");
    expect([(await person.get("/v1/me")).status, browser.cookies.size]).toEqual([401, 0]);
  });
});

describe("every page", () => {
  test.each(["/sign-in", "/invitations/nothing", "/no-such-page"])(
    "%s has the protective headers",
    async (path) => {
      const { headers } = await stranger().open(path);
      const policy = headers.get("Content-Security-Policy");

      expect(policy).toMatch(/default-src 'none'.*frame-ancestors 'none'/);
      expect(policy).toMatch(/form-action [^;]*https:\/\/app\.example\.com/);
      expect(policy).not.toContain("unsafe");
      expect([headers.get("Cache-Control"), headers.get("Referrer-Policy")]).toEqual([
        "no-store",
        "same-origin",
      ]);
    },
  );

  test("an error is a page for a browser, and stays JSON for the API", async () => {
    const typeOf = ({ headers }) => headers.get("Content-Type");

    expect(typeOf(await stranger().open("/no-such-page"))).toContain("text/html");
    expect(typeOf(await stranger().open("/v1/no-such-route"))).toContain("json");
    expect(typeOf(await app.anonymous.get("/no-such-page"))).toContain("json");
  });

  test("wrong settings give a page that names the setting", async () => {
    const page = await browserOf(startApp({ ACCENT_COLOR: "blue" })).open("/sign-in");

    expect([page.status, page.heading]).toEqual([500, "Something went wrong"]);
    expect(page.text).toContain("ACCENT_COLOR");
  });

  test("wears the product's name, logo and colour", async () => {
    const brand = {
      PRODUCT_NAME: "Orbit",
      LOGO_URL: "https://cdn.example.com/logo.png",
      ACCENT_COLOR: "#ffdd00",
    };
    const browser = browserOf(startApp(brand));
    const page = await browser.open("/sign-in");
    const stylesheet = /stylesheet" href="([^"]+)/.exec(page.text)[1];

    expect(page.heading).toBe("Sign in to Orbit");
    expect(page.headers.get("Content-Security-Policy")).toContain(
      "img-src 'self' https://cdn.example.com;",
    );
    expect((await browser.open(stylesheet)).text).toContain(
      "--accent: #ffdd00; --on-accent: #000000",
    );
    expect((await stranger().open("/sign-in")).text).not.toContain(stylesheet);
  });

  test("invented cookies share their network's allowance", async () => {
    const limited = startApp({ RATE_LIMIT_PER_MINUTE: "3" });
    const statuses = [];

    travel(0);

    for (const [index, path] of [
      "/sign-in",
      "/dashboard",
      "/join/x",
      "/sign-in",
      "/dashboard",
    ].entries()) {
      const browser = browserOf(limited, { token: `ses_${String(index).repeat(43)}` });

      statuses.push((await browser.open(path, { "CF-Connecting-IP": "192.0.2.7" })).status);
    }

    expect(statuses).toEqual([200, 303, 404, 429, 429]);
  });
});

test("the local mailbox frames each mail as it was sent, with no script allowed", async () => {
  const { email, invitation_url } = await (await app.createTeam()).invite();

  await app.mailFor(email);

  const page = await stranger().open(`/dev/mail?to=${email}`);
  const mail = await stranger().open(/<iframe[^>]* src="([^"]+)"/.exec(page.text)[1]);

  expect(mail.text).toContain(`href="${invitation_url}"`);
  expect(mail.headers.get("Content-Security-Policy")).toMatch(/default-src 'none'.*sandbox/);
  expect((await stranger().open(`http://elsewhere.example/dev/mail?to=${email}`)).status).toBe(404);
});
