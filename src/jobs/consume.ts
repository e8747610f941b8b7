import type { Job } from "../config/bindings.ts";
import type { Context } from "../core/context.ts";
import { isKnownMail, recordReports } from "../core/mail/reports.ts";
import { claimDuration } from "../core/schedule.ts";
import { day, minute, second, secondsUntil } from "../core/time.ts";
import { describeError, log } from "../log.ts";
import { readCloudflareEvent } from "../mail/providers/cloudflare.ts";
import { contextFor, type Runtime } from "../runtime.ts";
import { sendMail } from "./send-mail.ts";
import { sendWebhook } from "./send-webhook.ts";

const secondsAfterCrash = 10;

/** Cloudflare stops a consumer after this long, even between a send and its record. */
const longestRun = 15 * minute;

// An event can overtake the record of its own send, so one about unknown mail is read again.
const readingsOfUnknownEvent = 3;
const betweenReadings = 30 * second;

/**
 * D1 says what is still to be sent, and a job is only a nudge to look. So one that is lost,
 * repeated or dead-lettered does no harm: the sweep queues every overdue row again.
 *
 * A message that is not a job is an event from Cloudflare's mail service.
 */
export async function consume(
  batch: MessageBatch<unknown>,
  runtime: Runtime,
  execution: ExecutionContext,
): Promise<void> {
  if (batch.queue.endsWith("-dead-letters")) {
    for (const { body } of batch.messages) log("error", "dead_letter", describeJob(body));
    return batch.ackAll();
  }

  const lastStart = Date.now() + longestRun - claimDuration;
  const handle = (message: Message) => handleMessage(message, runtime, execution);
  const isPaced = ({ body }: Message) => isJob(body) && body.queue === "mail";

  await Promise.all(batch.messages.filter((message) => !isPaced(message)).map(handle));

  // One at a time, because providers count requests a second.
  for (const message of batch.messages.filter(isPaced)) {
    if (Date.now() < lastStart) await handle(message);
    else message.retry();
  }
}

async function handleMessage(
  message: Message,
  runtime: Runtime,
  execution: ExecutionContext,
): Promise<void> {
  try {
    const retryAt = await work(contextFor(runtime, execution), runtime, message);
    if (retryAt === null) return message.ack();

    message.retry({ delaySeconds: Math.min(secondsUntil(retryAt, Date.now()), day / second) });
  } catch (error) {
    log("error", "job_failed", { ...describeJob(message.body), ...describeError(error) });
    message.retry({ delaySeconds: secondsAfterCrash });
  }
}

/** Gives the time at which to try again, or null when this message has no more to do. */
function work(context: Context, { mailer }: Runtime, message: Message): Promise<number | null> {
  const { body } = message;

  if (!isJob(body)) return recordCloudflareEvent(context, message);
  if (body.queue === "webhook") return sendWebhook(context, body.id);

  return sendMail(context, mailer, body.id, body.queue === "code");
}

async function recordCloudflareEvent(context: Context, message: Message): Promise<number | null> {
  const report = readCloudflareEvent(message.body);
  if (!report) return null;

  if (!(await isKnownMail(context, report)))
    return message.attempts < readingsOfUnknownEvent ? context.now + betweenReadings : null;

  await recordReports(context, { reports: [report] });

  return null;
}

function isJob(body: unknown): body is Job {
  return typeof body === "object" && body !== null && "queue" in body && "id" in body;
}

function describeJob(body: unknown): { queue: string; job_id?: string } {
  return isJob(body) ? { queue: body.queue, job_id: body.id } : { queue: "mail-events" };
}
