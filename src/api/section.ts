import { Hono } from "hono";
import { cors } from "hono/cors";
import type { AppEnv, Exchange } from "../http/env.ts";
import type { Section } from "../http/section.ts";
import type { Dialect } from "./dialect.ts";
import { errorResponse } from "./dialect.ts";
import { problems } from "./v1/problem.ts";

/** Without credentials mode: other origins use bearer tokens, never the cookie. */
const allowListedOrigins = cors({
  origin: (origin, c: Exchange) =>
    c.var.context.settings.CORS_ORIGINS.includes(origin) ? origin : null,
  exposeHeaders: [
    "X-Request-Id",
    "X-RateLimit-Limit",
    "X-RateLimit-Remaining",
    "X-RateLimit-Reset",
    "Retry-After",
    "Idempotent-Replayed",
    "Link",
  ],
  maxAge: 3600,
});

/** A failure is told in the dialect that its path belongs to, and otherwise as a problem. */
export function sectionOf(
  dialects: Dialect[],
  routers: Hono<AppEnv>[] = dialects.map(({ router }) => router),
): Section {
  const routes = new Hono<AppEnv>();
  const dialectOf = (c: Exchange) => dialects.find((dialect) => dialect.owns(c.req.path));

  routes.use((c, next) =>
    c.req.header("Origin") && dialectOf(c) ? allowListedOrigins(c, next) : next(),
  );

  for (const router of routers) routes.route("/", router);

  return {
    routes,
    tellFailure: (c, error) => errorResponse(c, dialectOf(c)?.errors ?? problems, error),
  };
}
