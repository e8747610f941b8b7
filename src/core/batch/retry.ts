import { hasCode } from "../values/errors.ts";

/** For work that reads, decides and then writes: it starts over when a guard finds the reading stale. */
export async function untilUnchanged<Result>(
  attempts: number,
  work: () => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (!hasCode(error, "concurrent_change") || attempt === attempts) throw error;
    }
  }
}
