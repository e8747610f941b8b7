import { createRemoteJWKSet, decodeJwt, errors, type JWTPayload, jwtVerify } from "jose";
import type { Issuer } from "../../config/settings.ts";
import { addressField } from "../address.ts";
import { UsherError } from "../errors.ts";
import { nameField } from "../fields.ts";
import { sha256 } from "../secrets.ts";
import type { JwtCredential } from "./credentials.ts";

// An unknown key id fetches the set again at most this often, so forged tokens cannot flood it.
const refetchCooldownMs = 5000;

export class JwtVerifier {
  readonly #issuers;

  constructor(issuers: Issuer[]) {
    this.#issuers = issuers.map((issuer) => ({
      ...issuer,
      keys: createRemoteJWKSet(new URL(issuer.jwks_url), { cooldownDuration: refetchCooldownMs }),
    }));
  }

  async verify(token: string, now: number): Promise<JwtCredential> {
    const { issuer, claims } = await this.#checkSignature(token, now);
    const address = addressField.safeParse(readClaim(claims, issuer.email_claim));
    const verified = readClaim(claims, issuer.email_verified_claim);

    if (!address.success || typeof claims.sub !== "string" || !claims.sub) {
      throw new UsherError(
        "unauthenticated",
        `The token needs a subject, and an address in its ${issuer.email_claim} claim.`,
      );
    }

    // Some issuers' claim templates can only write strings.
    if (verified !== true && verified !== "true") throw new UsherError("email_unverified");

    return {
      kind: "jwt",
      hash: await sha256(JSON.stringify([issuer.issuer, claims.sub])),
      issuer: issuer.issuer,
      subject: claims.sub,
      address: address.data,
      name: nameField.safeParse(readClaim(claims, issuer.name_claim)).data ?? null,
    };
  }

  async #checkSignature(
    token: string,
    now: number,
  ): Promise<{ issuer: Issuer; claims: JWTPayload }> {
    try {
      const named = decodeJwt(token).iss;
      const issuer = this.#issuers.find((candidate) => candidate.issuer === named);

      if (!issuer) throw new errors.JWTInvalid("its issuer is not configured");

      const { payload } = await jwtVerify(token, issuer.keys, {
        issuer: issuer.issuer,
        audience: issuer.audience,
        algorithms: issuer.algorithms,
        requiredClaims: ["exp"],
        currentDate: new Date(now),
        clockTolerance: 5,
      });

      return { issuer, claims: payload };
    } catch (error) {
      throw explain(error);
    }
  }
}

function explain(error: unknown): UsherError {
  const keysUnreachable =
    !(error instanceof errors.JOSEError) ||
    ["ERR_JOSE_GENERIC", "ERR_JWKS_TIMEOUT", "ERR_JWKS_INVALID"].includes(error.code);

  return keysUnreachable
    ? new UsherError("unavailable", "The token issuer's keys cannot be fetched.", {
        retryAfterSeconds: 5,
      })
    : new UsherError("unauthenticated", `The token is not valid: ${error.message}.`);
}

/** A claim's own name may hold dots, as a URL does. Otherwise dots lead into nested objects. */
function readClaim(claims: JWTPayload, name: string): unknown {
  if (name in claims) return claims[name];

  return name.split(".").reduce<unknown>((value, part) => Object(value)[part], claims);
}
