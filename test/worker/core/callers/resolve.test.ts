import { describe, expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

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
