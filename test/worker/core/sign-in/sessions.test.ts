import { describe, expect, test } from "vitest";
import { days, freshEmail, origin, startApp, statusesOf, travel } from "../../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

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

describe("an organization that a session has chosen", () => {
  async function withTwo() {
    const person = await app.signIn();
    const create = async (name) => (await person.post("/v1/organizations", { name })).body.id;
    const [chosen, other] = [await create("Chosen"), await create("Other")];

    await person.patch("/v1/auth/sessions/current", { org_id: chosen });

    return { person, chosen, other };
  }

  test("is 404 once it is deleted, so that a repeated request reaches no other", async () => {
    const { person, other } = await withTwo();

    expect((await person.delete("/v1/organization")).status).toBe(204);
    await app.sweep();

    const repeats = [
      await person.delete("/v1/organization"),
      await person.post(invitations, { email: freshEmail(), role: "member" }),
    ];

    expect(statusesOf(repeats)).toEqual([404, 404]);
    expect((await person.get("/v1/me")).body.organizations).toMatchObject([{ id: other }]);
  });

  test("is 404 once they have left it, until they choose again", async () => {
    const team = await app.createTeam();
    const person = app.bearer((await team.addMember()).token);
    const { id } = (await person.post("/v1/organizations", { name: "Own" })).body;

    await person.patch("/v1/auth/sessions/current", { org_id: team.id });
    await person.delete(`/v1/organization/members/${(await person.get("/v1/me")).body.user.id}`);
    expect((await person.get("/v1/organization")).status).toBe(404);

    await person.patch("/v1/auth/sessions/current", { org_id: id });
    expect((await person.get("/v1/organization")).body.id).toBe(id);
  });
});
