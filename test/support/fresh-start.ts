import { applyD1Migrations } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { vi } from "vitest";
import { emptyHeldQueues } from "./app.ts";
import { tableNames } from "./storage.ts";

/**
 * Clears what the files before this one left in their shared isolate. The pool's `reset()` would be
 * shorter, but it never empties a queue, and now and then leaves D1 and KV as they were.
 */
export async function startAfresh() {
  emptyHeldQueues();

  for (const queue of [env.MAIL_QUEUE, env.CODE_QUEUE, env.WEBHOOK_QUEUE])
    await vi.waitUntil(async () => (await queue.metrics()).backlogCount === 0, 50_000);

  await dropTables(env.UPGRADE_DB);
  await dropTables(env.DB);
  await applyD1Migrations(env.DB, env.MIGRATIONS);
  await emptyKv();
}

export async function dropTables(database) {
  const drops = (await tableNames(database)).toReversed().map((name) => `drop table "${name}"`);

  await database.batch(
    ["pragma defer_foreign_keys = on", ...drops].map((sql) => database.prepare(sql)),
  );
}

async function emptyKv() {
  const { keys, list_complete } = await env.KV.list();

  await Promise.all(keys.map(({ name }) => env.KV.delete(name)));

  if (!list_complete) await emptyKv();
}
