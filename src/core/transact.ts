import { type SQLWrapper, sql } from "drizzle-orm";
import type { Job, QueueName } from "../config/bindings.ts";
import { runBatch, type Statement } from "../db/batch.ts";
import { type Read, theRow } from "../db/statements.ts";
import { describeError, log } from "../log.ts";
import type { Context } from "./context.ts";

/** A write that returns an `id` for each row, to be put on a queue once the batch commits. */
interface Enqueue {
  queue: QueueName;
  write: SQLWrapper;
}

export type Step = Statement | Enqueue;

export type Reads = Record<string, Read<unknown>>;

export type Results<R extends Reads> = { [Name in keyof R]: ReturnType<R[Name]["collect"]> };

const maxQueueBatch = 100;

export function enqueue(queue: QueueName, write: SQLWrapper): Step {
  return { queue, write };
}

/** Runs the steps and then the reads as one transaction, in one round trip. */
export async function transact<R extends Reads = Record<never, never>>(
  context: Context,
  steps: Step[],
  reads?: R,
): Promise<Results<R>> {
  const named = Object.entries(reads ?? {});

  const rows = await runBatch(context.db, [
    ...steps.map((step) => ("write" in step ? step.write : step)),
    ...named.map(([, read]) => read.query),
  ]);

  steps.forEach((step, position) => {
    if (!("write" in step)) return;

    const jobs = (rows[position] ?? []).map((row) => ({ queue: step.queue, id: String(row.id) }));
    if (jobs.length > 0) context.defer(sendJobs(context, step.queue, jobs));
  });

  const results = named.map(([name, read], position) => {
    const found = rows[steps.length + position] ?? [];

    return [name, read.collect(found.map((row) => JSON.parse(String(row.json))))];
  });

  return Object.fromEntries(results);
}

/** A failure here loses nothing: the rows are committed, and the sweep queues them again. */
async function sendJobs(context: Context, queue: QueueName, jobs: Job[]): Promise<void> {
  try {
    for (let start = 0; start < jobs.length; start += maxQueueBatch) {
      const batch = jobs.slice(start, start + maxQueueBatch);
      await context.queues[queue].sendBatch(batch.map((body) => ({ body })));
    }
  } catch (error) {
    log("warn", "queue_send_failed", {
      queue,
      request_id: context.requestId,
      ...describeError(error),
    });
  }
}

/** How many rows the last write of the transaction touched. */
export const changedRows = theRow({ count: sql<number>`changes()` });
