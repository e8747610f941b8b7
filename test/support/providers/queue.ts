import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import worker from "../worker.ts";

/** As in wrangler.toml. */
const batchSize = 10;
const maxRetries = 10;

/**
 * A queue binding that runs on the test's clock, which the real one cannot. It keeps the delay that
 * the consumer asks for, and dead-letters a message whose retries have run out.
 */
export function clockedQueue(name) {
  let messages = [];

  const queue = {
    deadLetters: [],

    /** How often a job that is sent arrives. Throwing fails the send. */
    copies: () => 1,

    add: (body) => messages.push({ body, attempts: 1, at: Date.now(), timestamp: new Date() }),
    nextAt: () => Math.min(...messages.map(({ at }) => at)),

    async sendBatch(batch) {
      const copies = batch.flatMap(({ body }) => Array(queue.copies()).fill(body));

      for (const body of copies) queue.add(body);
    },

    /** Hands every message whose time has come to so many consumers at once. */
    async consumeDue(bindings, consumers = 1) {
      const now = Date.now();
      const due = messages.filter(({ at }) => at <= now);

      messages = messages.filter(({ at }) => at > now);

      while (due.length > 0) {
        const taken = due.splice(0, batchSize * consumers);
        const batches = Map.groupBy(taken, (_, index) => index % consumers).values();

        await Promise.all(batches.map((batch) => deliver(bindings, name, batch)));
      }

      const spent = messages.filter(({ attempts }) => attempts > maxRetries + 1);

      messages = messages.filter((message) => !spent.includes(message));
      queue.deadLetters.push(...spent.map(({ body }) => body));

      if (spent.length > 0) await deliver(bindings, "usher-dead-letters", spent);
    },
  };

  async function deliver(bindings, queueName, batch) {
    const execution = createExecutionContext();

    const toMessage = ({ body, attempts, timestamp }) => ({
      body,
      timestamp,
      attempts,
      ack() {},
      retry: ({ delaySeconds = 0 } = {}) =>
        messages.push({
          body,
          timestamp,
          attempts: attempts + 1,
          at: Date.now() + delaySeconds * 1000,
        }),
    });

    await worker.queue(
      { queue: queueName, messages: batch.map(toMessage), ackAll() {} },
      bindings,
      execution,
    );
    await waitOnExecutionContext(execution);
  }

  return queue;
}
