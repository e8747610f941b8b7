import type { Context } from "../batch/context.ts";
import { second } from "../values/time.ts";
import { type Finding, failed, passed, quote, warning } from "./check.ts";
import { probeFor } from "./probes.ts";

// The least that KV allows.
const lifetimeSeconds = 60;

export async function checkKv(context: Context): Promise<Finding> {
  try {
    if (await readsBack(context)) return passed("KV took a write, and gave it back.");

    // KV does not promise to show a write at once, even where it was made.
    return warning(
      "KV took a write, and did not give it back.",
      "Try again. If it lasts, check the KV binding in wrangler.toml.",
    );
  } catch (error) {
    return failed(
      `KV failed: ${quote(error)}`,
      "Check the KV binding in wrangler.toml. The free plan allows 1,000 writes a day.",
    );
  }
}

async function readsBack(context: Context): Promise<boolean> {
  const { kv, requestId } = context;
  const key = probeFor(context, "kv");

  await kv.put(key, requestId, { expirationTtl: lifetimeSeconds });

  try {
    return (await kv.get(key)) === requestId;
  } finally {
    // A key takes one write a second, and a delete is one.
    await scheduler.wait(1.1 * second);
    await kv.delete(key);
  }
}
