import type { QueueName } from "../../config/bindings.ts";
import { runBatch } from "../../db/batch.ts";
import type { Read } from "../../db/statements.ts";
import { describeError } from "../../log/index.ts";
import type { Context } from "./context.ts";
import type { Step } from "./step.ts";

export type Reads = Record<string, Read<unknown>>;

export type Results<R extends Reads> = { [Name in keyof R]: ReturnType<R[Name]["collect"]> };

const maxQueueBatch = 100;

/** Runs the steps and then the reads as one transaction, in one round trip. */
export async function transact<R extends Reads = Record<never, never>>(
  context: Context,
  steps: Step[],
  reads?: R,
): Promise<Results<R>> {
  const named = Object.entries(reads ?? {});
  const early = named.filter(([, read]) => read.runsFirst);
  const late = named.filter(([, read]) => !read.runsFirst);

  const run = context.sharedTrip ?? ((statements) => runBatch(context.db, statements));

  const rows = await run([
    ...early.map(([, read]) => read.query),
    ...steps.map((step) => ("write" in step ? step.write : step)),
    ...late.map(([, read]) => read.query),
  ]);

  const rowsOfSteps = rows.splice(early.length, steps.length);

  steps.forEach((step, position) => {
    if (!("write" in step)) return;

    const ids = (rowsOfSteps[position] ?? []).map((row) => String(row.id));
    if (ids.length > 0) context.defer(sendJobs(context, step.queue, ids));
  });

  const results = [...early, ...late].map(([name, read], position) => {
    const found = rows[position] ?? [];

    return [name, read.collect(found.map((row) => JSON.parse(String(row.json))))];
  });

  return Object.fromEntries(results);
}

/** A failure here loses nothing: the rows are committed, and the sweep queues them again. */
async function sendJobs(context: Context, queue: QueueName, ids: string[]): Promise<void> {
  try {
    for (let start = 0; start < ids.length; start += maxQueueBatch) {
      const batch = ids.slice(start, start + maxQueueBatch);
      await context.queues[queue].sendBatch(batch.map((id) => ({ body: { queue, id } })));
    }
  } catch (error) {
    context.log("warn", "queue_send_failed", {
      queue,
      request_id: context.requestId,
      ...describeError(error),
    });
  }
}
