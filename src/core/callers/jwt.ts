import { decodeJwt, errors, type JWTPayload, jwtVerify } from "jose";
import type { Issuer } from "../../config/settings.ts";
import type { JwtCredential } from "../batch/caller.ts";
import type { Context } from "../batch/context.ts";
import { claimTime } from "../users/identity/claim.ts";
import { addressField } from "../values/address.ts";
import { UsherError } from "../values/errors.ts";
import { externalIdField, nameField } from "../values/fields.ts";
import { sha256 } from "../values/secrets.ts";
import { second } from "../values/time.ts";
import { IssuerKeys } from "./issuer-keys.ts";

// Some issuers' claim templates can only write strings, and Entra's flag can be "1".
const waysToSayYes: unknown[] = [true, "true", "1"];

export class JwtVerifier {
  readonly #issuers;

  constructor(issuers: Issuer[]) {
    this.#issuers = issuers.map((issuer) => ({ ...issuer, keys: new IssuerKeys(issuer.jwks_url) }));
  }

  async verify(context: Context, token: string): Promise<JwtCredential> {
    const { issuer, claims } = await this.#checkSignature(context, token);
    const address = addressField.safeParse(readClaim(claims, issuer.email_claim));
    const verified = readClaim(claims, issuer.email_verified_claim);

    if (!address.success || typeof claims.sub !== "string" || !claims.sub) {
      throw new UsherError(
        "unauthenticated",
        `The token needs a subject, and an address in its ${issuer.email_claim} claim.`,
      );
    }

    // An issuer's own "no" outranks the setting.
    const isVerified =
      verified === undefined ? issuer.every_email_is_verified : waysToSayYes.includes(verified);

    if (!isVerified) throw new UsherError("email_unverified");

    return {
      kind: "jwt",
      hash: await sha256(JSON.stringify([issuer.issuer, claims.sub])),
      claim: {
        externalId: externalIdFrom(claims, issuer),
        login: { issuer: issuer.issuer, subject: claims.sub },
        address: address.data,
        name: nameField.safeParse(readClaim(claims, issuer.name_claim)).data ?? null,
        at: claimTime(Math.min((claims.iat ?? Infinity) * second, context.now)),
      },
    };
  }

  async #checkSignature(
    context: Context,
    token: string,
  ): Promise<{ issuer: Issuer; claims: JWTPayload }> {
    try {
      const { iss, aud } = decodeJwt(token);
      const entries = this.#issuers.filter((entry) => entry.issuer === iss);
      const issuer = entries.find((entry) => sharesAny(entry.audience, aud)) ?? entries[0];

      if (!issuer) throw new errors.JWTInvalid("its issuer is not configured");

      const { payload } = await jwtVerify(token, (header) => issuer.keys.find(context, header), {
        issuer: issuer.issuer,
        audience: issuer.audience,
        algorithms: issuer.algorithms,
        requiredClaims: ["exp"],
        currentDate: new Date(context.now),
        clockTolerance: 5,
      });

      return { issuer, claims: payload };
    } catch (error) {
      if (error instanceof UsherError) throw error;

      const fault = error instanceof errors.JOSEError ? error.message : "its key cannot be used";

      throw new UsherError("unauthenticated", `The token is not valid: ${fault}.`);
    }
  }
}

function externalIdFrom(
  claims: JWTPayload,
  { external_id_claim: name }: Issuer,
): string | undefined {
  if (name === undefined) return undefined;

  const value = readClaim(claims, name);
  const id = externalIdField.safeParse(Number.isSafeInteger(value) ? String(value) : value);

  if (!id.success)
    throw new UsherError("unauthenticated", `The token needs the user's id in its ${name} claim.`);

  return id.data;
}

function sharesAny(expected: Issuer["audience"], given: JWTPayload["aud"]): boolean {
  return [expected].flat().some((audience) => [given].flat().includes(audience));
}

/** A claim's own name may hold dots, as a URL does. Otherwise dots lead into nested objects. */
function readClaim(claims: JWTPayload, name: string): unknown {
  if (name in claims) return claims[name];

  return name.split(".").reduce<unknown>((value, part) => Object(value)[part], claims);
}
