import { env } from "cloudflare:workers";
import { createLocalJWKSet, jwtVerify } from "jose";
import { expect, test } from "vitest";
import { createTokenVerifier, UsherVerificationError } from "../../../../src/client/index.ts";
import { minutes, origin, startApp, travel } from "../../../support/app.ts";

const app = startApp();
const tokens = "/v1/organization/tokens";
const jwksOf = async (host) => (await host.anonymous.get("/.well-known/jwks.json")).body;
const verify = async (token, host = app) =>
  (await jwtVerify(token, createLocalJWKSet(await jwksOf(host)), { issuer: origin })).payload;

const verifierOf = (host) =>
  createTokenVerifier({ baseUrl: origin, fetch: async () => Response.json(await jwksOf(host())) });

test("plain jose verifies it, and it lasts a minute unless asked", async () => {
  const owner = await app.appUser();
  const { id } = (
    await app.backend.post("/v1/organizations", {
      name: "Acme",
      external_id: "7",
      owner_id: owner.ref,
    })
  ).body;
  const { token, expires_at } = (await owner.post(tokens)).body;
  const claims = await verify(token);
  const longer = await verify((await owner.post(tokens, { expires_in: 900 })).body.token);

  expect(claims).toMatchObject({
    sub: owner.id,
    external_id: owner.external_id,
    org_id: id,
    org_external_id: "7",
    role: "owner",
  });
  expect(claims.permissions).toContain("organization:delete");
  expect([claims.exp - claims.iat, longer.exp - longer.iat, claims.exp * 1000]).toEqual([
    60,
    900,
    Date.parse(expires_at),
  ]);
  expect((await owner.post(tokens, { expires_in: 901 })).status).toBe(400);
  expect(JSON.stringify(await jwksOf(app))).not.toContain('"d"');
});

test("a key's token has no more than the key's role", async () => {
  const key = await (await app.createTeam()).createKey({ role: "viewer" });

  expect((await verify((await key.post(tokens)).body.token)).role).toBe("viewer");
});

test("it is no credential for Usher", async () => {
  const { token } = (await (await app.createTeam()).owner.post(tokens)).body;

  expect((await app.bearer(token).get("/v1/me")).status).toBe(401);
});

test("it survives a rotation of SECRET_KEYS, until the old key goes", async () => {
  const { owner } = await app.createTeam();
  const newKey = "n".repeat(32);
  const [during, after] = [`${newKey},${env.SECRET_KEYS}`, newKey].map((SECRET_KEYS) =>
    startApp({ SECRET_KEYS }),
  );
  const [older, newer] = [
    (await owner.post(tokens)).body.token,
    (await owner.on(during).post(tokens)).body.token,
  ];

  expect([(await verify(older, during)).sub, (await verify(newer, after)).sub]).toEqual([
    owner.id,
    owner.id,
  ]);
  await expect(verify(older, after)).rejects.toThrow("no applicable key");

  let host = app;
  const check = verifierOf(() => host);

  await check(older);
  host = during;
  travel(6000);

  expect((await check(newer)).sub, "the client fetches the new key").toBe(owner.id);
});

test("the client's verifier refuses one that is changed, malformed or late", async () => {
  const { token } = (await (await app.createTeam()).owner.post(tokens)).body;
  const check = verifierOf(() => app);
  const [header, payload, signature] = token.split(".");
  const forged = btoa(JSON.stringify({ ...(await check(token)), role: "admin" }));

  for (const bad of [
    `${header}.${forged}.${signature}`,
    `${header}.${payload}.`,
    `${token}.x`,
    "",
    "ü",
  ])
    await expect(check(bad), bad).rejects.toThrow(UsherVerificationError);

  travel(minutes(1));
  await expect(check(token)).rejects.toThrow("expired");
});
