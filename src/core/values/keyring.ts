import { base64url } from "jose";
import { SettingsError } from "../../config/read.ts";
import { sha256 } from "./secrets.ts";
import type { TokenKey } from "./token-key.ts";
import { tokenKeyFrom } from "./token-key.ts";

interface RingKey {
  id: string;
  sealing: CryptoKey;
  signing: CryptoKey;
  tokenSeed: ArrayBuffer;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** The keys of `SECRET_KEYS`. The first seals and signs; any of them opens and verifies. */
export class Keyring {
  readonly #keys: RingKey[];
  readonly #current: RingKey;
  #tokenKeys: TokenKey[] | undefined;

  private constructor(keys: RingKey[]) {
    if (!keys[0]) throw new SettingsError("SECRET_KEYS needs a key.");

    this.#keys = keys;
    this.#current = keys[0];
  }

  static async of(secrets: string[]): Promise<Keyring> {
    return new Keyring(await Promise.all(secrets.map(deriveKey)));
  }

  /** How the values begin that one of the older keys sealed. */
  get olderPrefixes(): string[] {
    return this.#keys.slice(1).map((key) => `${key.id}.`);
  }

  async seal(text: string): Promise<string> {
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const cipher = await crypto.subtle.encrypt(
      { name: "AES-GCM", iv },
      this.#current.sealing,
      encoder.encode(text),
    );

    return `${this.#current.id}.${base64url.encode(iv)}.${base64url.encode(new Uint8Array(cipher))}`;
  }

  async open(sealed: string): Promise<string> {
    const [id, iv = "", cipher = ""] = sealed.split(".");
    const key = this.#keys.find((candidate) => candidate.id === id);

    if (!key) throw new SettingsError("SECRET_KEYS lacks the key that sealed a stored value.");

    const algorithm = { name: "AES-GCM", iv: base64url.decode(iv) };

    return decoder.decode(
      await crypto.subtle.decrypt(algorithm, key.sealing, base64url.decode(cipher)),
    );
  }

  mac(text: string): Promise<string> {
    return sign(this.#current, text);
  }

  /** What `mac` gave for this text under each key of the ring. */
  macs(text: string): Promise<string[]> {
    return Promise.all(this.#keys.map((key) => sign(key, text)));
  }

  /** The first signs, and all are published. */
  async tokenKeys(): Promise<[TokenKey, ...TokenKey[]]> {
    this.#tokenKeys ??= await Promise.all(this.#keys.map((key) => tokenKeyFrom(key.tokenSeed)));

    return this.#tokenKeys as [TokenKey, ...TokenKey[]];
  }
}

async function sign(key: RingKey, text: string): Promise<string> {
  const signature = await crypto.subtle.sign("HMAC", key.signing, encoder.encode(text));

  return base64url.encode(new Uint8Array(signature));
}

async function deriveKey(secret: string): Promise<RingKey> {
  const root = await crypto.subtle.importKey("raw", encoder.encode(secret), "HKDF", false, [
    "deriveKey",
    "deriveBits",
  ]);

  const purpose = (name: string) => ({
    name: "HKDF",
    hash: "SHA-256",
    salt: new Uint8Array(),
    info: encoder.encode(`usher ${name}`),
  });

  const aes = { name: "AES-GCM", length: 256 };
  const hmac = { name: "HMAC", hash: "SHA-256", length: 256 };

  return {
    id: (await sha256(`usher key id ${secret}`)).slice(0, 8),
    sealing: await crypto.subtle.deriveKey(purpose("seal"), root, aes, false, [
      "encrypt",
      "decrypt",
    ]),
    signing: await crypto.subtle.deriveKey(purpose("sign"), root, hmac, false, ["sign"]),
    tokenSeed: await crypto.subtle.deriveBits(purpose("membership token"), root, 256),
  };
}
