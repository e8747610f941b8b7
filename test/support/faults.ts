import { env } from "cloudflare:workers";
import { heldQueue, startApp } from "./app.ts";

export const heldQueues = {
  MAIL_QUEUE: heldQueue(),
  CODE_QUEUE: heldQueue(),
  WEBHOOK_QUEUE: heldQueue(),
};

/**
 * The real bindings, with the call at `position` failing: before it has any effect, or after, as
 * when a commit's reply is lost. KV never shows a write, like a location that has not seen it yet.
 */
export function faultyApp({ position, moment }, settings = {}) {
  const calls = [];

  function wrap(name, message, perform) {
    return async (...args) => {
      const fails = calls.push(name) - 1 === position;
      const result = fails && moment === "before" ? undefined : await perform(...args);
      if (fails) throw new Error(message);

      return result;
    };
  }

  const queues = Object.entries(heldQueues).map(([binding, held]) => [
    binding,
    { sendBatch: wrap("queue", "Queue send failed: Too Many Requests", held.sendBatch) },
  ]);

  const host = startApp({
    DB: {
      prepare: (sql) => env.DB.prepare(sql),
      batch: wrap("D1", "D1_ERROR: Network connection lost.", (statements) =>
        env.DB.batch(statements),
      ),
    },
    KV: {
      get: wrap("KV", "KV GET failed: 503 Service Unavailable", async () => null),
      put: wrap("KV", "KV PUT failed: 429 Too Many Requests", (...args) => env.KV.put(...args)),
      delete: wrap("KV", "KV DELETE failed: 429 Too Many Requests", (key) => env.KV.delete(key)),
    },
    ...Object.fromEntries(queues),
    ...settings,
  });

  return { host, calls };
}

/** The real D1, with a `batch` of the test's own. */
export function alteredDatabase(batch) {
  return { prepare: (sql) => env.DB.prepare(sql), batch };
}

export function databaseOfSize(bytes) {
  return alteredDatabase(async (statements) =>
    (await env.DB.batch(statements)).map((result) => ({
      ...result,
      meta: { ...result.meta, size_after: bytes },
    })),
  );
}
