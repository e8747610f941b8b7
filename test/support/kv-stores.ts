import { env } from "cloudflare:workers";

const failing = async () => {
  throw new Error("KV PUT failed: 429 Too Many Requests");
};

export const stores = {
  working: env.KV,
  stale: { get: async () => null, put: (...args) => env.KV.put(...args) },
  down: { get: failing, put: failing },
};
