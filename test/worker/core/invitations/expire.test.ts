import { describe, expect, test } from "vitest";
import { days, freshEmail, startApp, travel } from "../../../support/app.ts";
import { accept, invited } from "../../../support/invitations.ts";
import { countOf } from "../../../support/storage.ts";

const app = startApp();
const path = "/v1/organization/invitations";

describe("expiry, before any sweep", () => {
  test("refuses the accept, shows in every read, frees the seat, and allows a new invitation at once", async () => {
    const { team, person, invitation } = await invited();
    await team.setLimits({ max_pending_invitations: 1 });

    travel(days(7) + 3000);

    expect((await accept(person, invitation)).body.code).toBe("invitation_expired");
    expect(await team.invitations()).toEqual([]);
    expect(await team.invitations("status=expired")).toMatchObject([
      { id: invitation.id, status: "expired" },
    ]);
    expect((await person.get("/v1/me/invitations")).body.items).toEqual([]);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(0);

    const next = await team.invite(person.email);
    expect(next.id).not.toBe(invitation.id);

    await app.sweep();
    expect(await team.events("invitation.expired")).toHaveLength(1);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(1);
    expect((await accept(person, next)).status).toBe(200);
  });

  test("falls on the very millisecond", async () => {
    const { team, invitation } = await invited();

    travel(0);
    travel(Date.parse(invitation.expires_at) - Date.now() - 1);
    expect((await team.invitation(invitation.id)).status).toBe("pending");

    travel(1);
    expect((await team.invitation(invitation.id)).status).toBe("expired");
  });
});

test("the sweep marks expirations in chunks, once each, even when two sweeps overlap", async () => {
  const team = await app.createTeam();
  const rows = (count) =>
    Array.from({ length: count }, () => ({ email: freshEmail(), send_email: false }));

  for (const count of [1000, 1000, 100])
    await team.owner.post(`${path}/bulk`, { invitations: rows(count) });

  travel(days(6));
  const young = await team.invite();
  travel(days(1));
  await Promise.all([app.sweep(), app.sweep()]);

  expect(
    await countOf("invitations where organization_id = ? and status = 'expired'", team.id),
  ).toBe(2100);
  expect(
    await countOf("events where organization_id = ? and type = 'invitation.expired'", team.id),
  ).toBe(2100);
  expect(await team.invitations()).toMatchObject([{ id: young.id }]);
  expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(1);
});
