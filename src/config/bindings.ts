import type { RelayedLine } from "../log/index.ts";

export type QueueName = "mail" | "code" | "webhook";

/** A queue carries only the id of a row in D1. */
export interface Job {
  queue: QueueName;
  id: string;
}

/** Sent by a checkup, to learn whether a queue delivers. */
export interface Probe {
  probe: string;
}

export interface Bindings {
  DB: D1Database;
  KV: KVNamespace;
  MAIL_QUEUE: Queue<Job | Probe>;
  CODE_QUEUE: Queue<Job | Probe>;
  WEBHOOK_QUEUE: Queue<Job | Probe | RelayedLine>;
  ASSETS: Fetcher;
}

export type Env = Bindings & Record<string, unknown>;
