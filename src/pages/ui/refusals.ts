import type { FieldError, UsherError } from "../../core/values/errors.ts";
import type { DashboardWords } from "../../locales/dashboard/index.ts";
import { wordFor } from "../words.ts";

export function fieldOf({ pointer }: FieldError): string | undefined {
  return pointer.split("/")[1];
}

/** In the reader's language where it is a common refusal, and otherwise in the core's own words. */
export function explain(
  words: DashboardWords,
  refusal: Pick<UsherError, "code" | "message">,
  fault?: FieldError,
): string {
  return (
    wordFor(words.refusals, refusal.code) ??
    wordFor(words.faults, fault && fieldOf(fault)) ??
    fault?.detail ??
    refusal.message
  );
}
