const maxWidth = 10;
const sendsPerStep = 4;

/**
 * How many mails go at once. It starts at one and widens while providers take them, and each
 * refusal or silence halves it. So it settles near a provider's rate without being told it.
 */
export class Pace {
  #credit = 0;

  get width(): number {
    return 1 + Math.floor(this.#credit / sendsPerStep);
  }

  widen(): void {
    this.#credit = Math.min(this.#credit + 1, (maxWidth - 1) * sendsPerStep);
  }

  narrow(): void {
    this.#credit = Math.floor(this.#credit / 2);
  }

  /** Starts the tasks in order, as the width allows. They must not throw. */
  async run(tasks: (() => Promise<void>)[]): Promise<void> {
    const running = new Set<Promise<void>>();

    for (const task of tasks) {
      while (running.size >= this.width) await Promise.race(running);

      const started = task().finally(() => running.delete(started));
      running.add(started);
    }

    await Promise.all(running);
  }
}
