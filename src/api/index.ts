import { Hono } from "hono";
import { cors } from "hono/cors";
import type { UsherError } from "../core/values/errors.ts";
import type { AppEnv, Exchange } from "../http/env.ts";
import { authOs } from "./compat/authos/index.ts";
import { factify } from "./compat/factify/index.ts";
import { linkForty } from "./compat/linkforty/index.ts";
import { type Dialect, errorResponse } from "./dialect.ts";
import { docsRoutes } from "./docs.ts";
import { v1 } from "./v1/index.ts";

export const dialects: Dialect[] = [v1, factify, linkForty, authOs];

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

export const api = new Hono<AppEnv>();

api.use((c, next) =>
  c.req.header("Origin") && dialectAt(c.req.path) ? allowListedOrigins(c, next) : next(),
);
api.route("/", docsRoutes(dialects));

for (const { router } of dialects) api.route("/", router);

export function dialectAt(path: string): Dialect | undefined {
  return dialects.find((dialect) => dialect.owns(path));
}

/** In the dialect that the path belongs to, and otherwise as a problem. */
export function apiErrorResponse(c: Exchange, error: UsherError): Response {
  return errorResponse(c, (dialectAt(c.req.path) ?? v1).errors, error);
}
