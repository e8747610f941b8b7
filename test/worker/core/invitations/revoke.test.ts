import { describe, expect, test } from "vitest";
import { days, startApp, travel } from "../../../support/app.ts";
import { accept, decline, invited, resend } from "../../../support/invitations.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("resend, then revoke by the id that was stored first, leaves nothing live", () => {
  test.each([
    ["live", 200, () => {}],
    ["expired", 201, () => travel(days(8))],
    ["declined", 201, decline],
  ])("for a %s invitation", async (_, status, finish) => {
    const { team, person, invitation } = await invited({
      role: "viewer",
      metadata: { kept: true },
    });
    await finish(person, invitation);

    const resent = await resend(team.owner, invitation);
    expect([resent.status, resent.body.id === invitation.id]).toEqual([status, status === 200]);
    expect(resent.body).toMatchObject({
      role: "viewer",
      metadata: { kept: true },
      status: "pending",
    });

    expect((await team.owner.delete(`${path}/${invitation.id}`)).status).toBe(204);
    expect(await team.invitations()).toEqual([]);
    expect((await accept(person, resent.body)).status).toBe(409);
    expect((await resend(team.owner, resent.body)).body.code).toBe("invitation_not_pending");
    expect((await team.owner.delete(`${path}/${invitation.id}`)).status).toBe(409);
  });
});

test("clearing away an expired invitation revokes its resent successor, and spares a fresh one", async () => {
  const team = await app.createTeam();
  const [resent, reinvited] = [await team.invite(), await team.invite()];

  travel(days(8));
  await resend(team.owner, resent);
  const fresh = await team.invite(reinvited.email);

  for (const { id } of [resent, reinvited])
    await team.owner.delete(`/api/organizations/${team.id}/invitations/${id}`);

  expect(await team.invitations()).toMatchObject([{ id: fresh.id }]);
});
