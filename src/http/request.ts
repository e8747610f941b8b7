import { createMiddleware } from "hono/factory";
import { UsherError } from "../core/values/errors.ts";
import { newId } from "../core/values/ids.ts";
import { contextFor, type RuntimeSource } from "../runtime.ts";
import type { AppEnv } from "./env.ts";
import { requestLog, routePatternOf } from "./request-log.ts";

/** Gives the request an id and safe default headers, and writes its one log line. */
export const observe = createMiddleware<AppEnv>(async (c, next) => {
  const requestId = newId("req");
  const startedAt = Date.now();

  c.set("requestId", requestId);
  c.set("log", requestLog(c));
  c.header("X-Request-Id", requestId);
  c.header("Cache-Control", "no-store");
  c.header("X-Content-Type-Options", "nosniff");

  await next();

  c.var.log("info", "request", {
    request_id: requestId,
    method: c.req.method,
    route: routePatternOf(c) ?? null,
    status: c.res.status,
    code: c.error instanceof UsherError ? c.error.code : undefined,
    ms: Date.now() - startedAt,
  });
});

export function provideContext(runtimeFor: RuntimeSource) {
  return createMiddleware<AppEnv>(async (c, next) => {
    const runtime = await runtimeFor(c.env);

    c.set("runtime", runtime);
    c.set("context", contextFor(runtime, c.executionCtx, c.var.requestId, c.var.log));

    await next();
  });
}
