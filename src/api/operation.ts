import type { RouteConfig } from "@hono/zod-openapi";
import type { z } from "zod";
import { type ErrorCode, errorMessages } from "../core/errors.ts";
import { limitBody, maxJsonBytes } from "../http/body.ts";
import { withCredential, withoutCredential } from "./caller.ts";
import type { ErrorFormat } from "./dialect.ts";
import { readJsonBody } from "./json-body.ts";

/** Who a route is for. It decides the middleware, the headers and the errors that come with it. */
export type Audience = "public" | "caller" | "organization" | "organization-in-path" | "staff";

interface Traits {
  audience: Audience;

  /** Beyond those that its audience, its input and its idempotency imply. */
  errors?: readonly ErrorCode[];
  idempotent?: boolean;
  maxBodyBytes?: number;
}

const refusedCallers: ErrorCode[] = ["unauthenticated", "forbidden", "email_unverified"];

// Even a public route gives the first four, to a caller who sends the acting-as header.
const errorsOfEveryRoute: ErrorCode[] = [
  "invalid_request",
  ...refusedCallers,
  "rate_limited",
  "internal",
  "misconfigured",
  "unavailable",
];

const parameter = (name: string) => ({ $ref: `#/components/parameters/${name}` });

const headers = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, { $ref: `#/components/headers/${name}` }]));

const commonHeaders = headers(
  "X-Request-Id",
  "X-RateLimit-Limit",
  "X-RateLimit-Remaining",
  "X-RateLimit-Reset",
);

/** Gives a dialect its way of declaring routes, in place of `createRoute`. */
export function operationsWith(format: ErrorFormat) {
  return function operation<const Route extends RouteConfig & Traits>(spec: Route): Route {
    const {
      audience,
      errors = [],
      idempotent = false,
      maxBodyBytes = maxJsonBytes,
      ...route
    } = spec;
    const hasBody = route.request?.body !== undefined;

    const codes: ErrorCode[] = [
      ...errorsOfEveryRoute,
      ...(audience.startsWith("organization") ? (["not_found"] as const) : []),
      ...(hasBody ? (["too_large", "unsupported_media_type"] as const) : []),
      ...(idempotent ? (["idempotency_key_reused"] as const) : []),
      ...errors,
    ];

    const successHeaders = {
      ...commonHeaders,
      ...(idempotent ? headers("Idempotent-Replayed") : {}),
    };
    const successes = Object.entries(route.responses).map(([status, reply]) => [
      status,
      { ...reply, headers: successHeaders },
    ]);

    const completed: RouteConfig = {
      ...route,
      "x-audience": audience,
      security: audience === "public" ? [] : [{ bearer: [] }, { session: [] }],
      parameters: [
        ...(audience === "organization" ? [parameter("Organization")] : []),
        ...(audience.startsWith("organization") ? [parameter("ActingAs")] : []),
        ...(idempotent ? [parameter("IdempotencyKey")] : []),
      ],
      middleware: [
        audience === "public" ? withoutCredential : withCredential,
        ...(hasBody ? [limitBody(maxBodyBytes), readJsonBody] : []),
      ],
      responses: { ...Object.fromEntries(successes), ...errorResponses(format, new Set(codes)) },
    };

    // The handler is typed by what it returns. Errors are thrown, so they stay out of the type.
    return completed as Route;
  };
}

export function jsonBody<Schema extends z.ZodType>(schema: Schema) {
  return { required: true, content: { "application/json": { schema } } };
}

export function optionalJsonBody<Schema extends z.ZodType>(schema: Schema) {
  return { ...jsonBody(schema), required: false };
}

export function jsonReply<Schema extends z.ZodType>(description: string, schema: Schema) {
  return { description, content: { "application/json": { schema } } };
}

function errorResponses(format: ErrorFormat, codes: Set<ErrorCode>): RouteConfig["responses"] {
  const byStatus = Map.groupBy(codes, (code) => format.statuses[code]);

  const responses = [...byStatus].map(([status, group]) => [
    status,
    {
      description: group
        .map((code) => `- \`${format.nameOf(code)}\`: ${errorMessages[code]}`)
        .join("\n"),
      headers: headers(
        "X-Request-Id",
        ...(group.includes("rate_limited") || group.includes("unavailable") ? ["Retry-After"] : []),
      ),
      content: { [format.mediaType]: { schema: format.schema } },
    },
  ]);

  return Object.fromEntries(responses);
}
