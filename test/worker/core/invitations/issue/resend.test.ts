import { expect, test } from "vitest";
import { days, freshEmail, startApp, travel } from "../../../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

test("resending an old id leaves the role and fields of the live invitation as they are", async () => {
  const team = await app.createTeam();
  const old = await team.invite(freshEmail(), {
    role: "admin",
    message: "Old",
    metadata: { old: true },
    locale: "de",
  });

  travel(days(8));

  const live = await team.invite(old.email, { role: "viewer", message: "New" });
  const { status, body } = await team.owner.post(`${invitations}/${old.id}/resend`);

  expect([status, body]).toMatchObject([
    200,
    { id: live.id, role: "viewer", message: "New", metadata: null, locale: null },
  ]);
});
