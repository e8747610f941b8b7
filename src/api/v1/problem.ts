import { z } from "@hono/zod-openapi";
import { type ErrorCode, errorMessages, type UsherError } from "../../core/values/errors.ts";
import { statuses } from "../../http/statuses.ts";
import type { ErrorFormat } from "../dialect.ts";

const statusTitles = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  409: "Conflict",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
};

const errorCodeSchema = z
  .enum(Object.keys(errorMessages) as [ErrorCode, ...ErrorCode[]])
  .openapi("ErrorCode");

const fieldErrorsSchema = z.array(
  z.object({
    pointer: z.string().meta({
      description: "A JSON pointer into the body, or a slash and a parameter's name.",
      example: "/email",
    }),
    detail: z.string(),
  }),
);

const problemSchema = z
  .object({
    type: z.literal("about:blank"),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: errorCodeSchema,
    request_id: z.string(),
    errors: fieldErrorsSchema.optional(),
    invitation_status: z
      .string()
      .optional()
      .meta({ description: "What the invitation is, when it is not pending." }),
  })
  .openapi("Problem", {
    description: "An RFC 9457 problem. Branch on `code`; `detail` is for people.",
  });

export const problems: ErrorFormat = {
  statuses,
  mediaType: "application/problem+json",
  schema: problemSchema,
  nameOf: (code) => code,

  body: (
    { code, message, fields, invitationStatus },
    { requestId },
  ): z.input<typeof problemSchema> => ({
    type: "about:blank",
    title: statusTitles[statuses[code]],
    status: statuses[code],
    detail: message,
    code,
    request_id: requestId,
    errors: fields.length > 0 ? fields : undefined,
    invitation_status: invitationStatus,
  }),
};

/** Why one item of a list did not go in, while the others did. */
export const itemErrorSchema = z.object({
  code: errorCodeSchema,
  detail: z.string(),
  errors: fieldErrorsSchema,
});

export function presentItemError({
  code,
  message,
  fields,
}: Pick<UsherError, "code" | "message" | "fields">): z.input<typeof itemErrorSchema> {
  return { code, detail: message, errors: fields };
}
