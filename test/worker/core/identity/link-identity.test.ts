import { expect, test } from "vitest";
import { freshEmail, startApp } from "../../../support/app.ts";
import { startIssuer } from "../../../support/issuer.ts";

const app = startApp();

const nameOf = async (caller) => (await caller.get("/v1/me")).body.user.name;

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
