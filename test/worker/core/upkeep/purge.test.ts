import { expect, test } from "vitest";
import { days, freshEmail, startApp, times, travel } from "../../../support/app.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";
import { countOf, tablesHolding } from "../../../support/storage.ts";

const app = startApp();
const path = "/v1/organization/invitations";

// First, because the other tests leave events that are dated in the future.
test("retention deletes finished invitations and old events, and keeps live ones and members", async () => {
  const host = startApp({ INVITATION_RETENTION_DAYS: "10", EVENT_RETENTION_DAYS: "20" });
  const team = await host.createTeam();
  const every = "status=pending&status=accepted";

  await team.addMember();
  const live = await team.invite(freshEmail(), {
    expires_at: new Date(Date.now() + days(100)).toISOString(),
  });

  async function sweepAfter(count) {
    travel(days(count));
    await host.sweep();
  }

  await sweepAfter(9);
  expect(await team.invitations(every)).toHaveLength(2);

  await sweepAfter(2);
  expect(await team.invitations(every)).toMatchObject([{ id: live.id }]);
  expect(await team.events()).not.toEqual([]);

  await sweepAfter(10);
  expect(await team.events()).toEqual([]);
  expect(await team.members()).toHaveLength(2);
});

test("the sweep purges spent codes, sessions, receipts and budgets, and nothing in use", async () => {
  const counts = () =>
    Promise.all(
      ["sign_in_codes", "sessions", "receipts", "mail_budgets"].map((table) => countOf(table)),
    );

  async function useEach() {
    const team = await app.createTeam();
    await team.owner.post("/v1/api-keys", { name: "Backend" }, { "Idempotency-Key": "once" });
    await app.mailedCode(team.owner.email);
  }

  await useEach();
  travel(days(31));
  await useEach();
  await app.sweep();

  expect(await counts()).toEqual([1, 1, 1, 1]);
});

test("a deleted organization's rows go with the next sweep", async () => {
  const team = await app.createTeam();
  const body = { email: freshEmail(), role: "member" };
  const { id } = (await team.owner.post(path, body, { "Idempotency-Key": "once" })).body;

  await app.mailFor(body.email);
  await team.owner.post("/v1/organization/invite-links", { role: "member" });
  await team.owner.delete(`/v1/organization/members/${(await team.addMember()).id}`);
  await team.owner.post("/v1/organization/webhooks", { url: loopbackEndpoint().url });
  await team.owner.post(`${path}/${id}/resend`, { send_email: false });
  await team.createKey();

  expect(await tablesHolding(team.id)).toEqual(
    expect.arrayContaining(["outbox", "receipts", "removals", "replaced_tokens"]),
  );

  await team.owner.delete("/v1/organization");

  // Its endpoint stays until it has heard of the deletion.
  await expect
    .poll(() => countOf("webhooks where organization_id = ?", team.id), { timeout: 20_000 })
    .toBe(0);
  await app.sweep();

  // The staff log keeps the fact that it was deleted.
  expect(await tablesHolding(team.id)).toEqual(["events"]);
  expect(await countOf("events where organization_id = ?", team.id)).toBe(0);
});

test("one sweep purges 120 deleted organizations", async () => {
  const person = await app.signIn();

  await times(120, async () => {
    const { id } = (await person.post("/v1/organizations", { name: "Brief" })).body;

    await person.delete("/v1/organization", { "X-Organization-Id": id });
  });

  expect(await countOf("organizations where deleted_at is not null")).toBe(120);
  await app.sweep();
  expect(await countOf("organizations where deleted_at is not null")).toBe(0);
});
