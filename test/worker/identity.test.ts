import { SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, test } from "vitest";
import deployedWorker from "../../src/index.ts";
import {
  days,
  freshEmail,
  meteredDatabase,
  minutes,
  origin,
  sortedStatusesOf,
  startApp,
  statusesOf,
  times,
  travel,
} from "../support/app.ts";
import { startIssuer } from "../support/issuer.ts";
import { loopbackEndpoint } from "../support/loopback.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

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

describe("sessions", () => {
  test("end on signing out, and after 30 days", async () => {
    const [leaver, idler] = [await app.signIn(), await app.signIn()];

    await leaver.delete("/v1/auth/sessions/current");
    expect(statusesOf([await leaver.get("/v1/me"), await idler.get("/v1/me")])).toEqual([401, 200]);

    travel(days(30));
    expect((await idler.get("/v1/me")).status).toBe(401);
  });

  test("the cookie reads from anywhere, and writes only from our own origin", async () => {
    const email = freshEmail();
    const { headers } = await app.anonymous.post("/v1/auth/sessions", {
      email,
      code: await app.mailedCode(email),
    });
    const cookie = headers.get("Set-Cookie");
    const browser = app.client({ Cookie: cookie.split(";")[0] });
    const rename = async (from) => (await browser.patch("/v1/me", { name: "Ana" }, from)).status;

    expect(cookie).toMatch(/HttpOnly; SameSite=Lax/);
    expect((await browser.get("/v1/me")).body.user.email).toBe(email);
    expect(await rename({})).toBe(403);
    expect(await rename({ Origin: "https://other.example", "Sec-Fetch-Site": "same-site" })).toBe(
      403,
    );
    expect(await rename({ Origin: origin })).toBe(200);
  });

  test("over HTTPS the cookie is secure and bound to the host", async () => {
    const email = freshEmail();
    const secure = startApp({ PUBLIC_URL: "https://usher.example.com" });
    const { headers } = await secure.anonymous.post("/v1/auth/sessions", {
      email,
      code: await app.mailedCode(email),
    });

    expect(headers.get("Set-Cookie")).toMatch(/^__Host-usher_session=.*Secure/);
  });

  test("the organization is the header's, else the session's, else the only one", async () => {
    const person = await app.signIn();
    const current = async (headers) => (await person.get("/v1/organization", headers)).body;
    const create = async (name) => (await person.post("/v1/organizations", { name })).body.id;

    const first = await create("First");
    expect((await current()).id).toBe(first);

    const second = await create("Second");
    expect(await current()).toMatchObject({
      status: 400,
      detail: expect.stringContaining("X-Organization-Id"),
    });

    await person.patch("/v1/auth/sessions/current", { org_id: second });
    expect((await current()).id).toBe(second);
    expect((await current({ "X-Organization-Id": first })).id).toBe(first);
  });
});

describe("API keys", () => {
  test("are shown once, and fail on the request after they are revoked or expire", async () => {
    const team = await app.createTeam();
    const revoked = await team.createKey();
    const expiring = await team.createKey({
      expires_at: new Date(Date.now() + days(1)).toISOString(),
    });

    expect(revoked.token).toMatch(/^ffy_test_[0-9a-hjkmnp-tv-z]{26}[0-9A-Za-z]{43}$/);
    expect((await team.owner.get("/v1/api-keys")).text).not.toContain(revoked.token.slice(-43));
    expect((await revoked.get(invitations)).status).toBe(200);

    await team.owner.delete(`/v1/api-keys/${revoked.id}`);
    expect((await revoked.get(invitations)).status).toBe(401);
    expect((await expiring.get(invitations)).status).toBe(200);

    travel(days(1));
    expect((await expiring.get(invitations)).status).toBe(401);
  });

  test("never act above their own role or their creator's present one", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const [viewerKey, adminKey] = [
      await team.createKey({ role: "viewer" }),
      await team.createKey({}, admin),
    ];

    expect((await admin.post("/v1/api-keys", { name: "Up", role: "owner" })).status).toBe(403);
    expect((await viewerKey.get(invitations)).status).toBe(403);
    expect((await adminKey.get(invitations)).status).toBe(200);

    await team.owner.patch(`/v1/organization/members/${admin.id}`, { role: "member" });
    expect((await adminKey.get(invitations)).status).toBe(403);

    await team.owner.patch(`/v1/organization/members/${admin.id}`, { role: "owner" });
    expect((await adminKey.post(invitations, { email: freshEmail(), role: "owner" })).status).toBe(
      403,
    );
  });

  test("stay dead when their creator is removed and comes back", async () => {
    const team = await app.createTeam();
    const admin = await team.addMember("admin");
    const key = await team.createKey({}, admin);

    await team.owner.delete(`/v1/organization/members/${admin.id}`);
    await admin.post("/v1/invitations/accept", {
      token: (await team.invite(admin.email, { role: "admin" })).token,
    });

    expect(statusesOf([await admin.get(invitations), await key.get(invitations)])).toEqual([
      200, 401,
    ]);
  });

  test("are bound to one organization, make no keys, and answer their creator's invitations", async () => {
    const [home, other] = [await app.createTeam(), await app.createTeam()];
    const key = await home.createKey();
    const { token } = await other.invite(home.owner.email, { role: "admin" });

    expect((await key.post("/v1/invitations/accept", { token })).status).toBe(200);
    expect((await key.get(invitations, { "X-Organization-Id": other.id })).status).toBe(404);
    expect((await key.get("/v1/me")).body.organizations.map(({ id }) => id)).toEqual([home.id]);
    expect(
      (await key.get("/v1/organizations", { "X-Organization-Id": other.id })).body.items,
    ).toMatchObject([{ id: home.id }]);
    expect((await key.post("/v1/api-keys", { name: "More" })).status).toBe(403);
    expect((await key.post("/v1/organizations", { name: "More" })).status).toBe(403);
  });
});

describe("staff", () => {
  test("act as an owner, and the audit log names them, for reads as well", async () => {
    const team = await app.createTeam();
    const staff = await team.actAsStaff();

    expect((await staff.post(invitations, { email: freshEmail(), role: "owner" })).status).toBe(
      201,
    );
    await staff.get(invitations);

    expect((await team.events()).slice(0, 2)).toMatchObject([
      { type: "staff.viewed", acting_as: true, actor: { email: staff.email } },
      { type: "invitation.created", acting_as: true, actor: { email: staff.email } },
    ]);

    expect((await staff.post("/v1/api-keys", { name: "Back door" })).status).toBe(403);
  });

  test.each(["example.com", "notstaff.example", "sub.staff.example", "staff.example.com"])(
    "someone at %s gets 403 for the header, even for their own organization",
    async (domain) => {
      const person = await app.signIn(freshEmail("near", domain));
      const { id } = (await person.post("/v1/organizations", { name: "Own" })).body;

      for (const value of [id, "nonsense"]) {
        expect(
          (await person.get("/v1/organization", { "X-Factify-Organization-Id": value })).status,
        ).toBe(403);
      }
    },
  );

  test("a key has their power only if it was made with it, and only while they are staff", async () => {
    const team = await app.createTeam();
    const staff = await app.signIn(freshEmail("staff", "staff.example"));
    await staff.post("/v1/organizations", { name: "Back office" });

    const actAs = async (key) =>
      (await key.get(invitations, { "X-Factify-Organization-Id": team.id })).status;
    const staffKey = await team.createKey({ staff: true }, staff);

    expect(await actAs(await team.createKey({}, staff))).toBe(403);
    expect(await actAs(staffKey)).toBe(200);
    expect((await staffKey.get("/v1/staff/mail")).status).toBe(200);

    const viewerKey = await team.createKey({ staff: true, role: "viewer" }, staff);
    expect(await actAs(viewerKey)).toBe(403);
    expect((await viewerKey.post("/v1/staff/erasures", { email: freshEmail() })).status).toBe(403);

    expect(await actAs(staffKey.on(startApp({ STAFF_EMAILS: "" })))).toBe(403);
    expect((await team.owner.post("/v1/api-keys", { name: "Mine", staff: true })).status).toBe(403);
  });
});

describe("JWTs", () => {
  test("a first-time user accepts in one round trip, under the token's name", async () => {
    const database = meteredDatabase();
    const { sign } = await startIssuer({}, { DB: database.binding });
    const team = await app.createTeam();
    const { email, token } = await team.invite();
    const person = await sign({ email, name: "Ana Ruiz" });

    const { trips, reply } = await database.measure(() =>
      person.post("/v1/invitations/accept", { token }),
    );

    expect([trips, reply.status]).toEqual([1, 200]);
    expect((await team.members())[0]).toMatchObject({ email, display_name: "Ana Ruiz" });
    expect((await database.measure(() => person.get("/v1/me"))).rowsWritten).toBe(0);
  });

  test("a changed address keeps the user", async () => {
    const { sign } = await startIssuer();
    const moved = freshEmail();
    const userOf = async (email) =>
      (await (await sign({ sub: "one", email })).get("/v1/me")).body.user;
    const { id } = await userOf(freshEmail());

    expect(await userOf(moved)).toMatchObject({ id, email: moved });
  });

  test.each(["a code", "another subject"])(
    "a verified address joins the user who signed in with %s, and cannot then take them elsewhere",
    async (way) => {
      const { sign } = await startIssuer();
      const email = freshEmail();
      const holder = way === "a code" ? await app.signIn(email) : await sign({ email });
      const userOf = async (caller) => (await caller.get("/v1/me")).body.user;
      const { id } = await userOf(holder);

      expect((await userOf(await sign({ sub: "former", email: email.toUpperCase() }))).id).toBe(id);
      expect((await userOf(await sign({ sub: "former", email: freshEmail() }))).id).not.toBe(id);
      expect(await userOf(holder)).toMatchObject({ id, email });
    },
  );

  test("an address's former holder takes nothing that was given to the address since", async () => {
    const { sign } = await startIssuer();
    const team = await app.createTeam();
    const [accepted, named] = [freshEmail(), freshEmail()];
    const meAs = async (sub, email) => (await (await sign({ sub, email })).get("/v1/me")).body;

    await meAs("first", accepted);
    await (await sign({ sub: "next", email: accepted })).post("/v1/invitations/accept", {
      token: (await team.invite(accepted)).token,
    });
    await meAs("next", freshEmail());

    await meAs("second", named);
    await (await team.actAsStaff()).post("/v1/organizations", {
      name: "Theirs",
      owner_email: named,
    });

    for (const sub of ["first", "second"])
      expect((await meAs(sub, freshEmail())).organizations).toEqual([]);
    for (const email of [accepted, named])
      expect((await meAs(email, email)).organizations).toHaveLength(1);
  });

  test.each([false, "false", undefined, 1])(
    "an address whose verified claim is %s lists nothing, accepts nothing, is not staff and is not merged",
    async (email_verified) => {
      const { sign } = await startIssuer();
      const team = await app.createTeam();
      const real = await app.signIn(freshEmail("staff", "staff.example"));
      const { id, token } = await team.invite(real.email);
      const claimant = await sign({ email: real.email, email_verified, name: "Impostor" });

      const replies = [
        await claimant.get("/v1/me/invitations"),
        await claimant.post("/v1/invitations/accept", { token }),
        await claimant.get(invitations, { "X-Factify-Organization-Id": team.id }),
      ];

      expect(replies.map(({ body }) => body.code)).toEqual(Array(3).fill("email_unverified"));
      expect((await team.invitation(id)).status).toBe("pending");
      expect((await real.get("/v1/me")).body.user.name).toBeNull();
    },
  );

  test("issuer, audience, expiry, algorithm and signature are each checked", async () => {
    const { sign, newKey, host, jwks } = await startIssuer();
    const email = freshEmail();
    const claims = {
      iss: jwks.url,
      aud: "usher",
      sub: "one",
      exp: 9e9,
      email,
      email_verified: true,
    };

    const callers = [
      await sign({ email, iss: "https://other.example" }),
      await sign({ email, aud: "other" }),
      await sign({ email, exp: 1 }),
      await sign({ email, exp: undefined }),
      await sign({ email: undefined }),
      await (await newKey({ publish: false }))({ email }),
      host.bearer(new UnsecuredJWT(claims).encode()),
      host.bearer(
        await new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(new Uint8Array(32)),
      ),
      host.bearer("not.a.token"),
    ];

    for (const caller of callers) expect((await caller.get("/v1/me")).status).toBe(401);
    expect((await (await sign({ email })).get("/v1/me")).status).toBe(200);
  });

  test("a rotated key is picked up, and the set is not fetched for every request", async () => {
    const { sign, newKey, jwks } = await startIssuer();
    const statusWith = async (signer) =>
      (await (await signer({ email: freshEmail() })).get("/v1/me")).status;

    expect([await statusWith(sign), await statusWith(sign)]).toEqual([200, 200]);
    expect(await jwks.received()).toHaveLength(1);

    const signAnew = await newKey();
    travel(6000);

    expect([await statusWith(signAnew), await statusWith(sign)]).toEqual([200, 401]);
  });

  test("claims can have other names, and an unreachable key set is a 503", async () => {
    const named = await startIssuer({
      email_claim: "https://app.example.com/email",
      email_verified_claim: "meta.verified",
    });
    const person = await named.sign({
      "https://app.example.com/email": freshEmail(),
      meta: { verified: true },
      email_verified: false,
    });
    expect((await person.get("/v1/me")).status).toBe(200);

    const down = await startIssuer();
    await down.jwks.replyWith({ status: 500 });
    expect((await (await down.sign({ email: freshEmail() })).get("/v1/me")).status).toBe(503);
  });
});

describe("the deployed Worker", () => {
  const mail = {
    MAIL_PROVIDER: "resend",
    MAIL_FROM: "a@example.com",
    RESEND_API_KEY: "re_x",
    RESEND_BASE_URL: loopbackEndpoint().url,
  };

  test("has no mailbox, and lets only staff create organizations", async () => {
    const deployed = startApp({ ...mail, ORGANIZATION_CREATION: undefined }, deployedWorker);
    const staff = (await app.signIn(freshEmail("staff", "staff.example"))).on(deployed);
    const customer = (await app.signIn()).on(deployed);

    expect((await deployed.anonymous.get("/dev/mail")).status).toBe(404);
    expect((await customer.post("/v1/organizations", { name: "Mine" })).status).toBe(403);

    await staff.post("/v1/organizations", { name: "Theirs", owner_email: customer.email });
    expect((await customer.get("/v1/organization")).body).toMatchObject({
      name: "Theirs",
      role: "owner",
    });
    expect((await customer.post("/v1/api-keys", { name: "Live" })).body.key).toMatch(/^ffy_prod_/);
  });

  test.each([
    ["SECRET_KEYS", ""],
    ["SECRET_KEYS", "too-short-a-secret"],
    ["PUBLIC_URL", "http://usher.example.com"],
    ["PUBLIC_URL", "usher"],
    ["STAFF_EMAILS", "*"],
    ["JWT_ISSUERS", "{oops"],
    ["RATE_LIMIT_PER_MINUTE", "many"],
    ["MAIL_PROVIDER", ""],
    ["RESEND_API_KEY", ""],
  ])("names a bad %s, and not its value", async (name, value) => {
    const { body } = await startApp({ ...mail, [name]: value }, deployedWorker).anonymous.get(
      "/health",
    );

    expect(body).toMatchObject({ code: "misconfigured", detail: expect.stringContaining(name) });
    if (value) expect(body.detail).not.toContain(value);
  });

  test("builds links from PUBLIC_URL, whatever the Host", async () => {
    const team = await app.createTeam();
    const { body } = await team.owner.post(`https://other.example${invitations}`, {
      email: freshEmail(),
      role: "member",
    });

    expect(body.invitation_url).toBe(`${origin}/invitations/${body.token}`);
  });
});
