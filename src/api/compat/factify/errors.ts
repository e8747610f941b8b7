import { z } from "@hono/zod-openapi";
import type { ErrorCode } from "../../../core/values/errors.ts";
import type { ErrorFormat } from "../../dialect.ts";
import { mapValues } from "../map-values.ts";

/** Only the statuses that the SDK parses: it makes an untyped error of a 405, a 409 or a 503. */
const typeOfStatus = {
  400: "invalid_request_error",
  401: "authentication_error",
  403: "authorization_error",
  404: "not_found_error",
  429: "rate_limit_error",
  500: "api_error",
};

function kind(status: keyof typeof typeOfStatus, code: string, reason: string) {
  return { status, code, reason };
}

const invalid = kind(400, "invalid_argument", "invalid_field_value");
const notNow = kind(400, "failed_precondition", "precondition_failed");
const overQuota = kind(400, "failed_precondition", "quota_exceeded");
const unknownCaller = kind(401, "unauthenticated", "authentication_required");
const denied = kind(403, "permission_denied", "insufficient_permissions");
const missing = kind(404, "not_found", "resource_not_found");
const broken = kind(500, "internal", "internal_error");

const kinds: Record<ErrorCode, ReturnType<typeof kind>> = {
  invalid_request: invalid,
  unauthenticated: unknownCaller,
  invalid_code: unknownCaller,
  forbidden: denied,
  email_unverified: denied,
  email_mismatch: denied,
  domain_not_allowed: denied,
  removed_member: denied,
  not_found: missing,
  method_not_allowed: kind(404, "not_found", "unimplemented"),
  already_member: notNow,
  already_invited: notNow,
  invitation_not_pending: notNow,
  invitation_replaced: missing,
  link_revoked: notNow,
  link_used_up: notNow,
  member_limit_reached: overQuota,
  pending_limit_reached: overQuota,
  webhook_limit_reached: overQuota,
  last_owner: notNow,
  slug_taken: notNow,
  external_id_taken: notNow,
  role_key_taken: notNow,
  role_in_use: notNow,
  team_name_taken: notNow,
  domain_taken: notNow,
  limit_reached: notNow,
  join_request_denied: notNow,
  concurrent_change: notNow,
  too_large: invalid,
  unsupported_media_type: invalid,
  invitation_expired: missing,
  link_expired: missing,
  no_address: invalid,
  not_active: invalid,
  idempotency_key_reused: invalid,
  rate_limited: kind(429, "resource_exhausted", "rate_limit_exceeded"),
  internal: broken,
  misconfigured: broken,
  unavailable: kind(500, "unavailable", "service_unavailable"),
};

// Unset fields are null and never absent, which some versions of the SDK would refuse.
const param = z.string().nullable().meta({ description: "The field or parameter at fault." });

const errorSchema = z
  .object({
    code: z.string().meta({ example: "failed_precondition" }),
    message: z.string(),
    details: z.array(z.object({ reason: z.string(), request_id: z.string(), param })),
    error: z
      .object({
        type: z.string(),
        code: z.string(),
        message: z.string(),
        param,
        retry_after: z.int().nullable(),
      })
      .meta({ description: "The same error, as SDKs before 0.3.14-rc.8 read it." }),
  })
  .openapi("Error");

export const errors: ErrorFormat = {
  statuses: mapValues(kinds, ({ status }) => status),
  mediaType: "application/json",
  schema: errorSchema,
  nameOf: (code) => kinds[code].code,

  body(error, { requestId }): z.input<typeof errorSchema> {
    const { status, code, reason } = kinds[error.code];
    const { message, fields, retryAfterSeconds } = error;
    const params =
      fields.length > 0 ? fields.map(({ pointer }) => pointer.slice(1) || null) : [null];

    return {
      code,
      message,
      details: params.map((param) => ({ reason, request_id: requestId, param })),
      error: {
        type: typeOfStatus[status],
        code: reason,
        message,
        param: params[0] ?? null,
        retry_after: retryAfterSeconds ?? null,
      },
    };
  },
};
