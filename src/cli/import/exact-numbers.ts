import { mayHoldLongNumber } from "../../core/values/text.ts";

// A number that a double may not hold is passed on as it was written, for Usher to judge.

const { rawJSON } = JSON as unknown as { rawJSON(text: string): unknown };

export function exactNumber(text: string): unknown {
  return mayHoldLongNumber.test(text) ? rawJSON(text) : Number(text);
}

export function parseExactly(json: string): unknown {
  const revive = (_key: string, value: unknown, parsed?: { source?: string }) =>
    typeof value === "number" && parsed?.source ? exactNumber(parsed.source) : value;

  return JSON.parse(json, mayHoldLongNumber.test(json) ? revive : undefined);
}
