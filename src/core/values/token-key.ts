/** A key pair for membership tokens. */
export interface TokenKey {
  kid: string;
  privateKey: CryptoKey;
  publicJwk: { kty: "OKP"; crv: "Ed25519"; alg: "EdDSA"; use: "sig"; kid: string; x: string };
}

/** PKCS #8 for an Ed25519 key is these bytes and then its seed. */
const pkcs8Prefix = [48, 46, 2, 1, 0, 48, 5, 6, 3, 43, 101, 112, 4, 34, 4, 32];

/** Any 32 bytes are an Ed25519 key, so one can be derived and there is no new secret to keep. */
export async function tokenKeyFrom(seed: ArrayBuffer): Promise<TokenKey> {
  const pkcs8 = new Uint8Array([...pkcs8Prefix, ...new Uint8Array(seed)]);
  const privateKey = await crypto.subtle.importKey("pkcs8", pkcs8, "Ed25519", true, ["sign"]);

  const { x = "" } = (await crypto.subtle.exportKey("jwk", privateKey)) as JsonWebKey;
  const kid = x.slice(0, 12);

  return {
    kid,
    privateKey,
    publicJwk: { kty: "OKP", crv: "Ed25519", alg: "EdDSA", use: "sig", kid, x },
  };
}
