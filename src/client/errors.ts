import { retryAfterMs } from "../http/retry-after.ts";
import type { ErrorCode, Problem } from "./generated.ts";

/** Usher refused the request. Branch on `code`. */
export class UsherApiError extends Error {
  override readonly name = "UsherApiError";
  readonly code: ErrorCode;
  readonly status: number;
  readonly problem: Problem;
  readonly retryAfterMs: number | undefined;

  constructor(problem: Problem, headers: Headers) {
    super(problem.detail);
    this.code = problem.code;
    this.status = problem.status;
    this.problem = problem;
    this.retryAfterMs = retryAfterMs(headers);
  }
}

/** No whole answer came from Usher, so a write may or may not have happened. */
export class UsherConnectionError extends Error {
  override readonly name = "UsherConnectionError";

  /** Set when something else answered, such as a proxy. */
  readonly status: number | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(message: string, { cause, response }: { cause?: unknown; response?: Response }) {
    super(message, { cause });
    this.status = response?.status;
    this.retryAfterMs = response && retryAfterMs(response.headers);
  }
}

/** A webhook or a membership token is not to be trusted. */
export class UsherVerificationError extends Error {
  override readonly name = "UsherVerificationError";
}

export type Failure = UsherApiError | UsherConnectionError;

export function isFailure(error: unknown): error is Failure {
  return error instanceof UsherApiError || error instanceof UsherConnectionError;
}
