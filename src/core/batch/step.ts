import type { SQLWrapper } from "drizzle-orm";
import type { QueueName } from "../../config/bindings.ts";
import type { Statement } from "../../db/batch.ts";

/** A write that returns an `id` for each row, to be put on a queue once the batch commits. */
interface Enqueue {
  queue: QueueName;
  write: SQLWrapper;
}

export type Step = Statement | Enqueue;

export function enqueue(queue: QueueName, write: SQLWrapper): Step {
  return { queue, write };
}
