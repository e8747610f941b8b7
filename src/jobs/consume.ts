import type { Job } from "../config/bindings.ts";
import { day, second, secondsUntil } from "../core/time.ts";
import { describeError, log } from "../log.ts";
import { contextFor, type Runtime } from "../runtime.ts";
import { sendMail } from "./send-mail.ts";
import { sendWebhook } from "./send-webhook.ts";

const secondsAfterCrash = 10;

/**
 * D1 says what is still to be sent, and a message is only a nudge to look. So one that is lost,
 * repeated or dead-lettered does no harm: the sweep queues every overdue row again.
 */
export async function consume(
  batch: MessageBatch<Job>,
  runtime: Runtime,
  execution: ExecutionContext,
): Promise<void> {
  if (batch.queue.endsWith("-dead-letters")) {
    for (const { body } of batch.messages)
      log("error", "dead_letter", { queue: body.queue, job_id: body.id });
    return batch.ackAll();
  }

  const handle = (message: Message<Job>) => handleMessage(message, runtime, execution);
  const paced = batch.messages.filter(({ body }) => body.queue === "mail");
  const others = batch.messages.filter(({ body }) => body.queue !== "mail");

  await Promise.all(others.map(handle));

  // One at a time, because providers count requests a second.
  for (const message of paced) await handle(message);
}

async function handleMessage(
  message: Message<Job>,
  runtime: Runtime,
  execution: ExecutionContext,
): Promise<void> {
  const { queue, id } = message.body;
  const context = contextFor(runtime, execution);

  try {
    const retryAt =
      queue === "webhook"
        ? await sendWebhook(context, id)
        : await sendMail(context, runtime.mailer, id, queue === "code");

    if (retryAt === null) return message.ack();

    message.retry({ delaySeconds: Math.min(secondsUntil(retryAt, Date.now()), day / second) });
  } catch (error) {
    log("error", "job_failed", { queue, job_id: id, ...describeError(error) });
    message.retry({ delaySeconds: secondsAfterCrash });
  }
}
