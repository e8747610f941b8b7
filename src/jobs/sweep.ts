import type { Context } from "../core/batch/context.ts";
import { expireInvitations } from "../core/invitations/expire.ts";
import { sendReminders } from "../core/invitations/remind.ts";
import { applyRetention, purgeDeletedOrganizations, purgeSpentRows } from "../core/upkeep/purge.ts";
import { requeueOverdue } from "../core/upkeep/requeue.ts";
import { reseal } from "../core/upkeep/reseal.ts";
import { describeError, log } from "../log/index.ts";

const chunk = 1000;
const maxRounds = 25;

/** In order of urgency. Each is bounded, and safe to repeat or to overlap with itself. */
const tasks: Record<string, (context: Context) => Promise<unknown>> = {
  requeue: (context) => requeueOverdue(context, chunk),
  expired: expireInChunks,
  reminded: (context) => sendReminders(context, chunk),
  purge: (context) => purgeSpentRows(context, chunk),
  retention: (context) => applyRetention(context, chunk),
  deletion: purgeInChunks,
  resealed: (context) => reseal(context, chunk / 2),
};

/** A task that fails does not stop the others, and still fails the run. */
export async function sweep(context: Context): Promise<void> {
  const counts: Record<string, number> = {};
  const failed: string[] = [];

  for (const [name, task] of Object.entries(tasks)) {
    try {
      const count = await task(context);
      if (typeof count === "number") counts[name] = count;
    } catch (error) {
      log("error", "sweep_task_failed", {
        task: name,
        request_id: context.requestId,
        ...describeError(error),
      });
      failed.push(name);
    }
  }

  log("info", "swept", { request_id: context.requestId, ...counts });

  if (failed.length > 0) throw new Error(`The sweep failed at: ${failed.join(", ")}.`);
}

async function expireInChunks(context: Context): Promise<number> {
  let total = 0;

  for (let round = 0; round < maxRounds; round++) {
    const marked = await expireInvitations(context, chunk);

    total += marked;
    if (marked < chunk) break;
  }

  return total;
}

async function purgeInChunks(context: Context): Promise<void> {
  for (let round = 0; round < maxRounds; round++) {
    if (!(await purgeDeletedOrganizations(context, chunk))) return;
  }
}
