import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { startApp } from "./app.ts";
import { loopbackEndpoint } from "./loopback.ts";

/** An app that trusts a new issuer on loopback. Each of `entries` is that issuer, with other fields. */
export async function startIssuer(entries = {}, bindings = {}) {
  const jwks = loopbackEndpoint();
  const issuer = { issuer: jwks.url, audience: "usher", jwks_url: jwks.url };
  const JWT_ISSUERS = JSON.stringify([entries].flat().map((entry) => ({ ...issuer, ...entry })));
  const host = startApp({ JWT_ISSUERS, ...bindings });

  async function newKey({ publish = true } = {}) {
    const { publicKey, privateKey } = await generateKeyPair("ES256", { extractable: true });
    const kid = crypto.randomUUID();

    if (publish)
      await jwks.replyWith({ json: { keys: [{ ...(await exportJWK(publicKey)), kid }] } });

    return async (claims) => {
      const exp = Math.floor(Date.now() / 1000) + 3600;
      const payload = {
        iss: jwks.url,
        aud: "usher",
        sub: crypto.randomUUID(),
        exp,
        email_verified: true,
        ...claims,
      };

      return host.bearer(
        await new SignJWT(payload).setProtectedHeader({ alg: "ES256", kid }).sign(privateKey),
      );
    };
  }

  return { jwks, host, newKey, sign: await newKey() };
}
