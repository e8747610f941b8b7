import { OpenAPIHono } from "@hono/zod-openapi";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import type { z } from "zod";
import { type ErrorCode, invalidInput, type UsherError } from "../core/values/errors.ts";
import type { AppEnv, Exchange } from "../http/env.ts";

export type Router = OpenAPIHono<AppEnv>;

/** How one dialect says that a request failed. */
export interface ErrorFormat {
  statuses: Record<ErrorCode, ContentfulStatusCode>;
  mediaType: string;
  schema: z.ZodType;

  /** The code as this dialect's clients see it. */
  nameOf(code: ErrorCode): string;
  body(error: UsherError, occasion: { requestId: string; now: number }): unknown;
}

/** One way of speaking to the core, with its own routes, errors and OpenAPI document. */
export interface Dialect {
  title: string;
  description: string;
  documentPath: string;

  /** Markdown that follows the description, for a Usher at this address. */
  opening?(url: string): string;

  /** Whether `usher-client` has a method for each of its operations. */
  hasClient?: boolean;

  /** Its tags, each with a description. */
  tags: Record<string, string>;
  router: Router;

  /** Schemas for its document that no route validates with, by name. */
  schemas?: Record<string, z.ZodType>;
  webhooks?(): { type: string; name: string; summary: string; schema: z.ZodType }[];
  errors: ErrorFormat;

  /** Whether a failure at this path is told in this dialect. */
  owns(path: string): boolean;
}

export function createRouter(): Router {
  return new OpenAPIHono<AppEnv>({
    defaultHook(result) {
      if (!result.success) throw invalidInput(result.error);
    },
  });
}

export function errorResponse(c: Exchange, format: ErrorFormat, error: UsherError): Response {
  const body = format.body(error, { requestId: c.var.requestId, now: Date.now() });

  return c.body(JSON.stringify(body), format.statuses[error.code], {
    "Content-Type": format.mediaType,
  });
}
