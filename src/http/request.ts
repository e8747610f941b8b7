import { createMiddleware } from "hono/factory";
import { matchedRoutes } from "hono/route";
import { UsherError } from "../core/errors.ts";
import { newId } from "../core/ids.ts";
import { log } from "../log.ts";
import { contextFor, type RuntimeSource } from "../runtime.ts";
import type { AppEnv } from "./env.ts";

/** Gives the request an id and safe default headers, and writes its one log line. */
export const observe = createMiddleware<AppEnv>(async (c, next) => {
  const requestId = newId("req");
  const startedAt = Date.now();

  c.set("requestId", requestId);
  c.header("X-Request-Id", requestId);
  c.header("Cache-Control", "no-store");
  c.header("X-Content-Type-Options", "nosniff");

  await next();

  log("info", "request", {
    request_id: requestId,
    method: c.req.method,

    // The pattern, because a path can hold a token.
    route: matchedRoutes(c).findLast(({ method }) => method !== "ALL")?.path ?? null,
    status: c.res.status,
    code: c.error instanceof UsherError ? c.error.code : undefined,
    ms: Date.now() - startedAt,
  });
});

export function provideContext(runtimeFor: RuntimeSource) {
  return createMiddleware<AppEnv>(async (c, next) => {
    const runtime = await runtimeFor(c.env);

    c.set("runtime", runtime);
    c.set("context", contextFor(runtime, c.executionCtx, c.var.requestId));

    await next();
  });
}
