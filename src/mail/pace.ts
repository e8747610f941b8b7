import { minute, second } from "../core/values/time.ts";
import type { SendResult } from "./provider.ts";

const maxWidth = 10;
const sendsPerStep = 4;

/** Below this many a second, spacing would leave sign-in codes no gap. Such limits are waited out. */
const leastSpacedRate = 4;

/** A limit may have been raised, or misjudged while others were sending too. */
const limitMemory = minute;

/**
 * How fast invitation mail goes, learnt from the providers' answers. It starts one at a time and
 * widens while mail is taken. After a throttle it keeps just under the rate that was allowed.
 */
export class Pace {
  #credit = 0;
  #takenAt: number[] = [];
  #throttledAt = -Infinity;

  /** How many mails were taken in the second before the last throttle. */
  #allowed = 0;
  #nextStart = 0;

  get #width(): number {
    return 1 + Math.floor(this.#credit / sendsPerStep);
  }

  /** Starts the tasks in order, as the width allows. They must not throw. */
  async run(tasks: (() => Promise<void>)[]): Promise<void> {
    const running = new Set<Promise<void>>();

    for (const task of tasks) {
      while (running.size >= this.#width) await Promise.race(running);

      const started = task().finally(() => running.delete(started));
      running.add(started);
    }

    await Promise.all(running);
  }

  /** Makes the call in its turn, and learns from its result. */
  async send<Result extends SendResult>(call: () => Promise<Result>): Promise<Result> {
    const now = Date.now();
    const startAt = Math.max(now, Math.min(this.#nextStart, now + maxWidth * this.#gap(now)));

    this.#nextStart = startAt + this.#gap(now);
    if (startAt > now) await scheduler.wait(startAt - now);

    const result = await call();
    this.#learn(result, startAt);

    return result;
  }

  #learn(result: SendResult, startAt: number): void {
    if (result.outcome === "permanent") return;

    if (result.outcome === "sent") {
      this.#credit = Math.min(this.#credit + 1, (maxWidth - 1) * sendsPerStep);
      this.#takenAt = [...this.#takenAt.filter((at) => at > startAt - second), startAt];
      if (this.#isInThrottledSecond(startAt)) this.#allowed++;

      return;
    }

    this.#credit = Math.floor(this.#credit / 2);

    // Mails that went together are refused together, and say the same.
    if (result.retryAfterMs === undefined || startAt - this.#throttledAt < second) return;

    this.#throttledAt = startAt;
    this.#allowed = this.#takenAt.filter((at) => this.#isInThrottledSecond(at)).length;
  }

  #isInThrottledSecond(time: number): boolean {
    return time <= this.#throttledAt && time > this.#throttledAt - second;
  }

  /** Half a mail under the limit, so that a sign-in code finds room. */
  #gap(now: number): number {
    const isKnown = this.#allowed >= leastSpacedRate && now - this.#throttledAt < limitMemory;

    return isKnown ? second / (this.#allowed - 0.5) : 0;
  }
}
