import { expect, test } from "vitest";
import { meteredDatabase, startApp } from "../../support/app.ts";

const app = startApp();

test("an invitation is mailed, accepted by its invitee, and makes them a member", async () => {
  const team = await app.createTeam("Acme");
  const key = await team.createKey();

  const created = await key.post("/v1/organization/invitations", {
    email: "ana@example.com",
    role: "admin",
    message: "See you on Monday",
    metadata: { team: "design" },
  });

  expect(created.status).toBe(201);
  expect(created.body).toMatchObject({
    org_id: team.id,
    invited_by: team.owner.id,
    status: "pending",
    delivery: { status: "queued" },
  });

  const [mail] = await app.mailFor("ana@example.com");

  for (const part of [mail.text, mail.html]) {
    for (const fact of [
      team.owner.email,
      "Acme",
      "Admin",
      "See you on Monday",
      "UTC",
      created.body.invitation_url,
    ]) {
      expect(part).toContain(fact);
    }
  }

  const ana = await app.signIn("ana@example.com");
  const token = /\/invitations\/(\w{32})/.exec(mail.text)[1];

  expect((await ana.post("/v1/invitations/accept", { token })).body.status).toBe("accepted");
  expect((await team.members())[0]).toMatchObject({
    user_id: ana.id,
    role: "admin",
    metadata: { team: "design" },
  });
  expect(await team.invitation(created.body.id)).toMatchObject({
    status: "accepted",
    delivery: { status: "sent" },
  });

  const types = (await team.events()).map(({ type }) => type);
  expect(types.slice(0, 3)).toEqual(["member.added", "invitation.accepted", "invitation.created"]);
});

test("create, list and accept each take one round trip to D1, authentication included", async () => {
  const database = meteredDatabase();
  const metered = startApp({ DB: database.binding });
  const team = await app.createTeam();
  const invitee = (await app.signIn()).on(metered);
  const invitation = { email: invitee.email, role: "member" };

  for (const caller of [(await team.createKey()).on(metered), team.owner.on(metered)]) {
    const create = await database.measure(() =>
      caller.post("/v1/organization/invitations", invitation),
    );
    const list = await database.measure(() => caller.get("/v1/organization/invitations"));

    expect([create.trips, list.trips]).toEqual([1, 1]);
    expect(list.reply.body.items).toHaveLength(1);
  }

  const keyed = await database.measure(() =>
    team.owner
      .on(metered)
      .post("/v1/organization/invitations", invitation, { "Idempotency-Key": "once" }),
  );

  const accept = await database.measure(() =>
    invitee.post("/v1/invitations/accept", { token: keyed.reply.body.token }),
  );

  expect([keyed.trips, accept.trips, accept.reply.status]).toEqual([1, 1, 200]);
});
