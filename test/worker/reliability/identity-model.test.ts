import fc from "fast-check";
import { expect, test } from "vitest";
import { freshEmail, heldQueue, startApp, travel } from "../../support/app.ts";
import { startIssuer } from "../../support/issuer.ts";
import { query } from "../../support/storage.ts";

// The world: people with accounts at the app, and a few mailboxes that change hands among them.
// Usher learns of a change only when someone is next seen. The model is who belongs where.

const settings = { MAIL_QUEUE: heldQueue(), SIGN_IN_CODES_PER_HOUR: "1000" };
const app = startApp(settings);
const [headcount, mailboxCount, teamCount] = [3, 5, 2];
const roles = ["viewer", "member", "admin"];

const higher = (one, other) => (roles.indexOf(one) > roles.indexOf(other) ? one : other);

async function accept(caller, team, email, role) {
  const { status, body } = await team.backend.post("/v1/organization/invitations", {
    email,
    role,
    send_email: false,
  });

  return (
    status < 300 &&
    (await caller.post("/v1/invitations/accept", { token: body.token })).status === 200
  );
}

/** Usher hears the person's present address, and with it they gain what only that mailbox had. */
function seen(world, person) {
  const unclaimed = world.unclaimed.get(person.email);

  for (const [team, role] of unclaimed?.roles ?? [])
    person.roles.set(team, higher(role, person.roles.get(team)));
  if (unclaimed) world.happened.add("merge");

  for (const other of world.people) if (other.known === person.email) other.known = null;

  world.unclaimed.delete(person.email);
  person.known = person.email;
}

async function token(world, person) {
  const caller = await world.sign({
    sub: person.id,
    email: person.email,
    iat: Math.floor(Date.now() / 1000),
  });

  await caller.get("/v1/me");
  seen(world, person);
  person.tokens.push({ caller, email: person.email });

  return caller;
}

const moves = {
  async changeAddress(world, { person, mailbox }) {
    const holder = world.people.find(({ email }) => email === mailbox);

    if (holder) holder.email = person.email;
    if (holder && holder !== person) world.happened.add("swap");

    person.email = mailbox;
  },

  login: (world, { person }) => token(world, person),

  async appCall(world, { person }) {
    await app.backend.post("/v1/users", { external_id: person.id, email: person.email });
    seen(world, person);
  },

  async bothAtOnce(world, { person }) {
    await Promise.all([moves.login(world, { person }), moves.appCall(world, { person })]);
  },

  async oldToken(world, { person }) {
    const old = person.tokens.find(({ email }) => email !== person.known);
    if (!old || person.known === null) return;

    expect((await old.caller.get("/v1/me")).body.user.email).toBe(person.known);
    world.happened.add("old token");
  },

  async joinByLogin(world, { person, team, role }) {
    if (await accept(await token(world, person), team, person.email, role))
      person.roles.set(team.id, role);
  },

  /** Whoever reads a mailbox is the person whom Usher knows there, or else someone new. */
  async joinByCode(world, { mailbox, team, role }) {
    const holder = world.people.find(({ known }) => known === mailbox) ??
      world.unclaimed.get(mailbox) ?? { roles: new Map() };
    const session = await app.signIn(mailbox);

    if (!holder.id) world.unclaimed.set(mailbox, holder);
    if (await accept(session, team, mailbox, role)) holder.roles.set(team.id, role);

    world.sessions.push({ session, mailbox });
  },
};

async function check({ people, unclaimed, teams, sessions }) {
  for (const team of teams) {
    const holders = [...people.map((person) => [person.id, person]), ...unclaimed];
    const expected = holders
      .filter(([, { roles }]) => roles.has(team.id))
      .map(([name, { roles }]) => [name, roles.get(team.id)]);
    const members = await team.members();
    const actual = members
      .filter(({ role }) => role !== "owner")
      .map(({ external_id, email, role }) => [external_id ?? email, role]);

    expect(actual.sort()).toEqual(expected.sort());
    expect(await query("select member_count from organizations where id = ?", team.id)).toEqual([
      { member_count: members.length },
    ]);
  }

  for (const { session, mailbox } of sessions) {
    const { status, body } = await session.get("/v1/me");

    if (status !== 401) expect(body.user.email, "a code's session").toBe(mailbox);
  }
}

const move = fc.record({
  name: fc.constantFrom("changeAddress", ...Object.keys(moves)),
  person: fc.nat(headcount - 1),
  mailbox: fc.nat(mailboxCount - 1),
  team: fc.nat(teamCount - 1),
  role: fc.constantFrom(...roles),
});

test("nobody gains or loses a membership because an address changed hands", {
  timeout: 180_000,
}, async () => {
  const { sign } = await startIssuer({ external_id_claim: "sub" }, settings);
  const happened = new Set();

  async function play(script) {
    const mailboxes = Array.from({ length: mailboxCount }, () => freshEmail());
    const teams = await Promise.all(Array.from({ length: teamCount }, () => app.createTeam()));

    const people = mailboxes.slice(0, headcount).map((email) => ({
      id: crypto.randomUUID(),
      email,
      known: null,
      roles: new Map(),
      tokens: [],
    }));

    const world = { sign, happened, people, teams, unclaimed: new Map(), sessions: [] };

    for (const { name, person, mailbox, team, role } of script) {
      travel(1000);
      await moves[name](world, {
        person: people[person],
        mailbox: mailboxes[mailbox],
        team: teams[team],
        role,
      });
      await check(world);
    }
  }

  await fc.assert(fc.asyncProperty(fc.array(move, { minLength: 30, maxLength: 30 }), play), {
    seed: 20261221,
    numRuns: 8,
    endOnFailure: true,
  });

  expect([...happened].sort()).toEqual(["merge", "old token", "swap"]);
});
