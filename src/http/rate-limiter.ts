import { z } from "zod";
import type { Context } from "../core/batch/context.ts";
import { randomText } from "../core/values/secrets.ts";
import { minute, second } from "../core/values/time.ts";
import { describeError } from "../log/index.ts";

export interface Allowance {
  allowed: boolean;
  limit: number;
  remaining: number;
  resetsAt: number;
}

const countsSchema = z.object({ all: z.number(), writes: z.number() });

/** What each isolate has counted for one subject in one minute. */
const sharedSchema = z.record(z.string(), countsSchema);

type Counts = z.output<typeof countsSchema>;

interface Tally {
  own: Counts;
  published: Counts;
  elsewhere: Counts;
  sharedAt: number | null;

  /** Whether it is a credential that has proved valid in this minute. */
  isProven: boolean;
}

const kinds = ["all", "writes"] as const;
const maxSubjects = 50_000;

// An isolate tells the others each time it has used another tenth of a limit.
const sharesPerLimit = 10;

/** Counts in memory by the clock's minute, and trades counts with other isolates through KV. */
export class RateLimiter {
  readonly #kv: KVNamespace;
  readonly #limits: Counts;
  readonly #isolate = randomText(8);
  readonly #tallies = new Map<string, Tally>();
  #window = 0;

  constructor(kv: KVNamespace, all: number, writes = all) {
    this.#kv = kv;
    this.#limits = { all, writes };
  }

  /** Counts the request if it is allowed. Never waits for anything. */
  take(subject: string, isWrite: boolean, now: number): Allowance {
    const tally = this.#tallyOf(subject, now);
    const left = (kind: keyof Counts) =>
      this.#limits[kind] - tally.own[kind] - tally.elsewhere[kind];
    const tightest = isWrite && left("writes") <= left("all") ? "writes" : "all";
    const allowed = left(tightest) > 0;

    if (allowed) {
      tally.own.all += 1;
      tally.own.writes += Number(isWrite);
    }

    return {
      allowed,
      limit: this.#limits[tightest],
      remaining: Math.max(left(tightest), 0),
      resetsAt: (this.#window + 1) * minute,
    };
  }

  markProven(subject: string, now: number): void {
    this.#tallyOf(subject, now).isProven = true;
  }

  isProven(subject: string, now: number): boolean {
    return this.#window === Math.floor(now / minute) && !!this.#tallies.get(subject)?.isProven;
  }

  forget(subject: string): void {
    this.#tallies.delete(subject);
  }

  /**
   * Two isolates can overwrite each other's entry. Each writes its whole count the next time, so
   * the loss mends itself. A failure of KV leaves this isolate counting alone.
   */
  async share(subject: string, { now, log }: Context): Promise<void> {
    const tally = this.#tallies.get(subject);
    if (!tally) return;

    const hasNews = kinds.some(
      (kind) => tally.own[kind] - tally.published[kind] >= this.#limits[kind] / sharesPerLimit,
    );

    // KV takes one write a second to a key.
    const isDue = tally.sharedAt === null || (hasNews && now - tally.sharedAt >= second);
    if (!isDue) return;

    tally.sharedAt = now;

    try {
      const key = `rate:${this.#window}:${subject}`;
      const { [this.#isolate]: _, ...others } = sharedSchema.parse(
        (await this.#kv.get(key, { type: "json", cacheTtl: 30 })) ?? {},
      );

      for (const kind of kinds) {
        const sum = Object.values(others).reduce((total, counts) => total + counts[kind], 0);
        tally.elsewhere[kind] = Math.max(tally.elsewhere[kind], sum);
      }

      if (!hasNews) return;

      const published = { ...tally.own };
      await this.#kv.put(key, JSON.stringify({ ...others, [this.#isolate]: published }), {
        expirationTtl: 120,
      });
      tally.published = published;
    } catch (error) {
      log("warn", "rate_counts_not_shared", describeError(error));
    }
  }

  #tallyOf(subject: string, now: number): Tally {
    const window = Math.floor(now / minute);

    if (window > this.#window) {
      this.#window = window;
      this.#tallies.clear();
    }

    const known = this.#tallies.get(subject);
    if (known) return known;

    const [oldest] = this.#tallies.keys();
    if (oldest && this.#tallies.size >= maxSubjects) this.#tallies.delete(oldest);

    const none = () => ({ all: 0, writes: 0 });
    const tally = {
      own: none(),
      published: none(),
      elsewhere: none(),
      sharedAt: null,
      isProven: false,
    };

    this.#tallies.set(subject, tally);

    return tally;
  }
}
