import { expect, test } from "vitest";
import { days, freshEmail, minutes, times, travel } from "../../../support/app.ts";
import { mailRig } from "../../../support/providers/rig.ts";

const hours = (count) => minutes(60 * count);

async function configure(rig, settings) {
  expect((await rig.owner.patch("/v1/organization", settings)).status).toBe(200);
}

async function remindingRig(settings = {}) {
  const rig = await mailRig();
  await configure(rig, {
    reminder_interval_days: 2,
    max_reminders: 2,
    default_expiry_days: 20,
    ...settings,
  });

  return rig;
}

test("are off by default", async () => {
  const rig = await mailRig();

  await rig.mailed();
  await rig.pass(days(8), days(1));

  expect(rig.provider.inbox).toHaveLength(1);
});

test("come at the interval, up to the cap, with the same link and expiry", async () => {
  const rig = await remindingRig();
  const invitation = await rig.mailed();

  await rig.pass(days(10), hours(12));

  const [first, ...reminders] = rig.provider.inbox;

  expect(reminders.map(({ at }) => at - first.at)).toEqual([days(2), days(4)]);

  for (const reminder of reminders)
    expect(reminder).toMatchObject({ subject: `Reminder: ${first.subject}`, text: first.text });

  expect(reminders[0].html).toContain("Reminder: Join Acme");

  expect(await rig.team.invitation(invitation.id)).toMatchObject({
    reminders_sent: 2,
    expires_at: invitation.expires_at,
    delivery: { status: "sent" },
  });
  expect(await rig.team.events("invitation.reminded")).toHaveLength(2);
});

test("overlapping sweeps remind each invitation once, and a late one does not catch up", async () => {
  const rig = await remindingRig({ max_reminders: 3 });

  await rig.inviteMany(5);
  await rig.drain();

  travel(days(9));
  await times(3, () => rig.app.sweep());
  await rig.pass(hours(3), hours(1));

  expect(rig.provider.inbox).toHaveLength(10);
  expect(await rig.team.events("invitation.reminded")).toHaveLength(5);
});

test("stop at any final state, bounce, complaint or failure, and never start without a mail", async () => {
  const rig = await remindingRig();
  const [accepting, declining] = await rig.locally((app) => times(2, () => app.signIn()));

  await accepting.post("/v1/invitations/accept", {
    token: (await rig.mailed(accepting.email)).token,
  });
  await declining.post("/v1/invitations/decline", {
    token: (await rig.mailed(declining.email)).token,
  });
  await rig.owner.delete(`/v1/organization/invitations/${(await rig.mailed()).id}`);
  await rig.mailed(freshEmail(), { expires_at: new Date(Date.now() + days(2)).toISOString() });
  await rig.mailed(freshEmail(), { send_email: false });
  await rig.mailed(freshEmail("dead"));

  for (const kind of ["hardBounce", "softBounce", "complaint"])
    await rig.report(kind, (await rig.mailed()).mail);

  const ignored = await rig.mailed();
  await rig.report("delivered", ignored.mail);

  const before = rig.provider.calls.length;
  await rig.pass(days(3), days(1));

  expect(rig.provider.calls).toHaveLength(before + 1);
  expect(rig.provider.inbox.at(-1).to).toBe(ignored.email);
  expect(await rig.team.events("invitation.reminded")).toHaveLength(1);
});

test("stop when a reminder bounces, or an earlier mail draws a complaint", async () => {
  const rig = await remindingRig();
  const [bouncing, complaining] = [await rig.mailed(), await rig.mailed()];

  await rig.pass(days(2));
  await rig.report("hardBounce", rig.provider.mailsTo(bouncing.email)[1]);
  await rig.report("complaint", complaining.mail);
  await rig.pass(days(5), days(1));

  expect(rig.provider.inbox).toHaveLength(4);
});

test("stop with the organization, even one that is already queued", async () => {
  const rig = await remindingRig();
  await rig.mailed();

  travel(days(2));
  await rig.app.sweep();
  expect((await rig.owner.delete("/v1/organization")).status).toBe(204);
  await rig.pass(days(3), days(1));

  expect(rig.provider.inbox).toHaveLength(1);
});

test("one that is overtaken by an answer leaves the first mail's delivery standing", async () => {
  const rig = await remindingRig();
  const invitee = await rig.locally((app) => app.signIn());
  const invitation = await rig.mailed(invitee.email);

  travel(days(2));
  await rig.app.sweep();
  await invitee.post("/v1/invitations/accept", { token: invitation.token });
  await rig.drain();

  expect(rig.provider.inbox).toHaveLength(1);
  expect(await rig.delivery(invitation)).toMatchObject({ status: "sent", reason: null });
});

test("follow a change of settings, for invitations already out", async () => {
  const rig = await mailRig();
  await rig.mailed();
  await rig.pass(days(1));

  await configure(rig, { reminder_interval_days: 2, max_reminders: 3 });
  await rig.pass(hours(23));
  expect(rig.provider.inbox).toHaveLength(1);

  await rig.pass(hours(1));
  expect(rig.provider.inbox).toHaveLength(2);

  await configure(rig, { reminder_interval_days: null });
  await rig.pass(days(4), days(1));
  expect(rig.provider.inbox).toHaveLength(2);
});

test("start afresh after a resend, with the new link", async () => {
  const rig = await remindingRig({ max_reminders: 1 });
  const { id } = await rig.mailed();

  await rig.pass(days(3), days(1));
  const { token } = (await rig.owner.post(`/v1/organization/invitations/${id}/resend`)).body;
  await rig.pass(days(5), days(1));

  const [, , resent, reminder] = rig.provider.inbox;

  expect(rig.provider.inbox).toHaveLength(4);
  expect(reminder).toMatchObject({ at: resent.at + days(2), text: expect.stringContaining(token) });
});

test("count from when a held mail at last went", async () => {
  const rig = await remindingRig({ max_reminders: 1 });
  const back = Date.now() + hours(70);
  Object.assign(rig.provider, {
    fault: () => (Date.now() < back ? "throttled" : undefined),
    retryAfterSeconds: 10 * 3600,
  });

  await rig.invite();
  await rig.pass(days(7), hours(6));

  const [first, reminder] = rig.provider.inbox;

  expect(rig.provider.inbox).toHaveLength(2);
  expect(first.subject).not.toContain("Reminder");
  expect(reminder.at - first.at).toBeGreaterThanOrEqual(days(2));
});
