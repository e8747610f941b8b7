import { describe, expect, test } from "vitest";
import deployedWorker from "../../src/index.ts";
import { freshEmail, origin, startApp } from "../support/app.ts";
import { loopbackEndpoint } from "../support/loopback.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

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
