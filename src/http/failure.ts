import { HTTPException } from "hono/http-exception";
import { SettingsError } from "../config/read.ts";
import { DatabaseUnavailable } from "../core/batch/context.ts";
import { UsherError } from "../core/values/errors.ts";
import { describeError } from "../log/index.ts";
import type { Exchange } from "./env.ts";

/** The outages that a moment's wait does not mend. */
const lastingOutages: Partial<Record<DatabaseUnavailable["label"], string>> = {
  full: "The database is full. Its operator has to make room.",
  quota: "The database has used up its quota.",
};

/** Turns anything that was thrown into what the caller may be told, and sets the headers it implies. */
export function explainFailure(c: Exchange, thrown: unknown): UsherError {
  const error = toUsherError(c, thrown);

  if (error.retryAfterSeconds) c.header("Retry-After", String(error.retryAfterSeconds));
  if (error.code === "unauthenticated") c.header("WWW-Authenticate", "Bearer");

  return error;
}

function toUsherError(c: Exchange, thrown: unknown): UsherError {
  const { log, requestId } = c.var;

  if (thrown instanceof UsherError) return thrown;

  if (thrown instanceof HTTPException && thrown.status < 500) {
    return thrown.status === 415
      ? new UsherError("unsupported_media_type")
      : new UsherError("invalid_request", `${thrown.message}.`);
  }

  if (thrown instanceof SettingsError) {
    log("error", "misconfigured", { request_id: requestId, detail: thrown.message });
    return new UsherError("misconfigured", thrown.message);
  }

  if (thrown instanceof DatabaseUnavailable) {
    log("error", "database_unavailable", { request_id: requestId, cause: thrown.label });

    const lasting = lastingOutages[thrown.label];

    return new UsherError("unavailable", lasting, { retryAfterSeconds: lasting ? 60 : 2 });
  }

  log("error", "request_failed", { request_id: requestId, ...describeError(thrown) });

  return new UsherError("internal");
}
