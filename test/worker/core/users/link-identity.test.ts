import { describe, expect, test } from "vitest";
import { freshEmail, meteredDatabase, startApp } from "../../../support/app.ts";
import { startIssuer } from "../../../support/issuer.ts";

const app = startApp();
const nameOf = async (caller) => (await caller.get("/v1/me")).body.user.name;

describe("JWTs", () => {
  test("a first-time user accepts in one round trip, under the token's name", async () => {
    const database = meteredDatabase();
    const { sign } = await startIssuer({}, { DB: database.binding });
    const team = await app.createTeam();
    const { email, token } = await team.invite();
    const person = await sign({ email, name: "Ana Ruiz" });

    const { trips, reply } = await database.measure(() =>
      person.post("/v1/invitations/accept", { token }),
    );

    expect([trips, reply.status]).toEqual([1, 200]);
    expect((await team.members())[0]).toMatchObject({ email, display_name: "Ana Ruiz" });
    expect((await database.measure(() => person.get("/v1/me"))).rowsWritten).toBe(0);
  });

  test("a changed address keeps the user", async () => {
    const { sign } = await startIssuer();
    const moved = freshEmail();
    const userOf = async (email) =>
      (await (await sign({ sub: "one", email })).get("/v1/me")).body.user;
    const { id } = await userOf(freshEmail());

    expect(await userOf(moved)).toMatchObject({ id, email: moved });
  });

  test.each(["a code", "another subject"])(
    "a verified address joins the user who signed in with %s, and cannot then take them elsewhere",
    async (way) => {
      const { sign } = await startIssuer();
      const email = freshEmail();
      const holder = way === "a code" ? await app.signIn(email) : await sign({ email });
      const userOf = async (caller) => (await caller.get("/v1/me")).body.user;
      const { id } = await userOf(holder);

      expect((await userOf(await sign({ sub: "former", email: email.toUpperCase() }))).id).toBe(id);
      expect((await userOf(await sign({ sub: "former", email: freshEmail() }))).id).not.toBe(id);
      expect(await userOf(holder)).toMatchObject({ id, email });
    },
  );

  test("an address's former holder takes nothing that was given to the address since", async () => {
    const { sign } = await startIssuer();
    const team = await app.createTeam();
    const [accepted, named] = [freshEmail(), freshEmail()];
    const meAs = async (sub, email) => (await (await sign({ sub, email })).get("/v1/me")).body;

    await meAs("first", accepted);
    await (await sign({ sub: "next", email: accepted })).post("/v1/invitations/accept", {
      token: (await team.invite(accepted)).token,
    });
    await meAs("next", freshEmail());

    await meAs("second", named);
    await (await team.actAsStaff()).post("/v1/organizations", {
      name: "Theirs",
      owner_email: named,
    });

    for (const sub of ["first", "second"])
      expect((await meAs(sub, freshEmail())).organizations).toEqual([]);
    for (const email of [accepted, named])
      expect((await meAs(email, email)).organizations).toHaveLength(1);
  });
});

test("a member's new address ends the invitation that it had there, and frees its seat", async () => {
  const { sign } = await startIssuer();
  const [team, other] = [await app.createTeam(), await app.createTeam()];
  const [first, second] = [await team.invite(), await team.invite()];
  const elsewhere = await other.invite(second.email);

  await (await sign({ sub: "one", email: first.email })).post("/v1/invitations/accept", {
    token: first.token,
  });
  await (await sign({ sub: "one", email: second.email })).get("/v1/me");

  expect((await team.invitation(second.id)).status).toBe("revoked");
  expect((await team.owner.get("/v1/organization/usage")).body.seats_used).toBe(2);
  expect((await other.invitation(elsewhere.id)).status).toBe("pending");
});

test("a name follows the token's, until they set one in Usher", async () => {
  const { sign } = await startIssuer();
  const email = freshEmail();
  const named = (name) => sign({ sub: "ana", email, name });

  expect(await nameOf(await named("Ana Ruiz"))).toBe("Ana Ruiz");
  expect(await nameOf(await named("Ana Berg"))).toBe("Ana Berg");
  expect(await nameOf(await named(undefined))).toBe("Ana Berg");

  await (await named("Ana Berg")).patch("/v1/me", { name: "Ana Berg" });
  expect(await nameOf(await named("Ana Lind"))).toBe("Ana Berg");
});
