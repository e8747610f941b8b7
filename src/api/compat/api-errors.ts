import { z } from "@hono/zod-openapi";
import type { ErrorCode } from "../../core/values/errors.ts";
import { formatTime } from "../../core/values/time.ts";
import type { ErrorFormat } from "../dialect.ts";
import { timestamp } from "../v1/objects/common.ts";
import { mapValues } from "./map-values.ts";

// LinkForty and AuthOS share /api, and one error body has the fields that either client reads.

const statuses = {
  BAD_REQUEST: 400,
  INVITATION_EXPIRED: 400,
  TEAM_LIMIT_EXCEEDED: 400,
  UNAUTHORIZED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  CONFLICT: 409,
  PAYLOAD_TOO_LARGE: 413,
  UNSUPPORTED_MEDIA_TYPE: 415,
  RATE_LIMIT_EXCEEDED: 429,
  INTERNAL_SERVER_ERROR: 500,
  SERVICE_UNAVAILABLE: 503,
} as const;

type Name = keyof typeof statuses;

const sharedNames: Record<ErrorCode, Name> = {
  invalid_request: "BAD_REQUEST",
  unauthenticated: "UNAUTHORIZED",
  invalid_code: "UNAUTHORIZED",
  forbidden: "FORBIDDEN",
  email_unverified: "FORBIDDEN",
  email_mismatch: "FORBIDDEN",
  domain_not_allowed: "FORBIDDEN",
  removed_member: "FORBIDDEN",
  not_found: "NOT_FOUND",
  method_not_allowed: "METHOD_NOT_ALLOWED",
  already_member: "BAD_REQUEST",
  already_invited: "BAD_REQUEST",
  invitation_not_pending: "BAD_REQUEST",
  invitation_replaced: "BAD_REQUEST",
  link_revoked: "BAD_REQUEST",
  link_used_up: "BAD_REQUEST",
  member_limit_reached: "TEAM_LIMIT_EXCEEDED",
  pending_limit_reached: "TEAM_LIMIT_EXCEEDED",
  webhook_limit_reached: "BAD_REQUEST",
  last_owner: "BAD_REQUEST",
  slug_taken: "CONFLICT",
  external_id_taken: "CONFLICT",
  role_key_taken: "CONFLICT",
  role_in_use: "CONFLICT",
  team_name_taken: "CONFLICT",
  domain_taken: "CONFLICT",
  limit_reached: "CONFLICT",
  join_request_denied: "CONFLICT",
  concurrent_change: "CONFLICT",
  too_large: "PAYLOAD_TOO_LARGE",
  unsupported_media_type: "UNSUPPORTED_MEDIA_TYPE",
  invitation_expired: "INVITATION_EXPIRED",
  link_expired: "INVITATION_EXPIRED",
  no_address: "BAD_REQUEST",
  not_active: "BAD_REQUEST",
  idempotency_key_reused: "BAD_REQUEST",
  rate_limited: "RATE_LIMIT_EXCEEDED",
  internal: "INTERNAL_SERVER_ERROR",
  misconfigured: "INTERNAL_SERVER_ERROR",
  unavailable: "SERVICE_UNAVAILABLE",
};

const errorSchema = z
  .object({
    error: z.string().meta({ description: "For people." }),
    message: z.string().meta({ description: "The same as `error`." }),
    error_code: z.enum(Object.keys(statuses) as [Name, ...Name[]]),
    statusCode: z.int(),
    timestamp,
    retryAfter: z.int().optional().meta({ description: "In seconds." }),
  })
  .openapi("Error");

interface Differences {
  names?: Partial<Record<ErrorCode, Name>>;
  texts?: Partial<Record<ErrorCode, string>>;
}

export function apiErrors({ names: ownNames, texts = {} }: Differences): ErrorFormat {
  const names = { ...sharedNames, ...ownNames };

  return {
    statuses: mapValues(names, (name) => statuses[name]),
    mediaType: "application/json",
    schema: errorSchema,
    nameOf: (code) => names[code],

    body({ code, message, retryAfterSeconds }, { now }): z.input<typeof errorSchema> {
      const text = texts[code] ?? message;

      return {
        error: text,
        message: text,
        error_code: names[code],
        statusCode: statuses[names[code]],
        timestamp: formatTime(now),
        retryAfter: retryAfterSeconds,
      };
    },
  };
}
