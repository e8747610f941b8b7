import { exportJWK, generateKeyPair } from "jose";
import { describe, expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { checkup } from "../../../support/checkup.ts";
import { startIssuer } from "../../../support/issuer.ts";
import { loopbackEndpoint } from "../../../support/loopback.ts";

const newKey = async (alg) => exportJWK((await generateKeyPair(alg)).publicKey);
const found = async (host, name) => (await checkup(host, { wait_seconds: 0 }))[name];

describe("a token issuer", () => {
  test("passes with one key, or with several", async () => {
    const { host, jwks } = await startIssuer();
    const name = `issuer ${jwks.url}`;

    expect((await found(host, name)).detail).toBe("Its keys load, for ES256.");

    await jwks.replyWith({ json: { keys: [await newKey("ES256"), await newKey("ES256")] } });
    expect((await found(host, name)).status).toBe("passed");
  });

  test.each([
    ["answers 404", async () => ({ status: 404 }), /refused with 404/],
    ["serves something else", async () => ({ json: { hello: 1 } }), /No keys came/],
    ["has no keys", async () => ({ json: { keys: [] } }), /no key for RS256 or ES256/],
    ["signs another way", async () => ({ json: { keys: [await newKey("ES384")] } }), /no key for/],
  ])("fails when it %s, though Usher remembers its keys", async (_, reply, detail) => {
    const { host, jwks, sign } = await startIssuer();

    expect((await (await sign({ email: "a@example.com" })).get("/v1/me")).status).toBe(200);
    await jwks.replyWith(await reply());

    expect(await found(host, `issuer ${jwks.url}`)).toMatchObject({
      status: "failed",
      detail: expect.stringMatching(detail),
    });
  });
});

describe("an OIDC provider", () => {
  async function checkProvider(changes, status = 200) {
    const { url: issuer } = loopbackEndpoint();
    const jwks = loopbackEndpoint();

    const json = {
      issuer,
      authorization_endpoint: `${issuer}/authorize`,
      token_endpoint: `${issuer}/token`,
      jwks_uri: jwks.url,
      id_token_signing_alg_values_supported: ["HS256", "ES256"],
      ...changes,
    };

    await jwks.replyWith({ json: { keys: [await newKey("ES256")] } });
    await fetch(`${issuer}/.well-known/openid-configuration`, {
      method: "PUT",
      body: JSON.stringify({ status, json, headers: { "Content-Type": "application/json" } }),
    });

    const OIDC_PROVIDERS = [{ name: "Okta", issuer, client_id: "usher", client_secret: "secret" }];

    return found(startApp({ OIDC_PROVIDERS }), "OIDC Okta");
  }

  test("passes when its document and its keys load", async () => {
    expect((await checkProvider({})).detail).toBe("Its keys load, for ES256.");
  });

  test.each([
    ["has no document", () => [{}, 404], /did not load/],
    ["names another issuer", () => [{ issuer: loopbackEndpoint().url }], /did not load.*issuer/],
    ["lacks an endpoint", () => [{ token_endpoint: undefined }], /no https token_endpoint/],
    ["serves no keys", () => [{ jwks_uri: loopbackEndpoint().url }], /No keys came/],
  ])("fails when it %s", async (_, fault, detail) => {
    expect(await checkProvider(...fault())).toMatchObject({
      status: "failed",
      detail: expect.stringMatching(detail),
    });
  });
});
