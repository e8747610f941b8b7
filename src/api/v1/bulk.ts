import { z } from "@hono/zod-openapi";
import type { Settings } from "../../config/settings.ts";
import { inviteInBulk, maxBulkBytes } from "../../core/invitations/bulk/invite.ts";
import type { BulkResult } from "../../core/invitations/bulk/results.ts";
import { bulkRowFields } from "../../core/invitations/issue/request.ts";
import { roleField } from "../../core/values/fields.ts";
import { sha256 } from "../../core/values/secrets.ts";
import { readInvitationFile } from "../../csv/read.ts";
import { idempotentContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { jsonReply, operation } from "../operation.ts";
import { flag } from "../query.ts";
import { idempotencyKey } from "./objects/common.ts";
import { issuedInvitationSchema, presentIssued } from "./objects/invitation.ts";
import { errorCodeSchema, fieldErrorsSchema } from "./problem.ts";

export const bulk = createRouter();

export const bulkSchemas = { BulkRow: bulkRowFields };

// Documented as a row, and let through as anything: a bad one fails alone, in the core.
const row = z
  .unknown()
  .openapi({ type: "object", allOf: [{ $ref: "#/components/schemas/BulkRow" }] });

const bodySchema = z.strictObject({ invitations: z.array(row), ...idempotencyKey }).meta({
  example: {
    invitations: [{ email: "ana@example.com", role: "admin" }, { email: "ben@example.com" }],
  },
});

const file = {
  schema: z
    .string()
    .meta({ example: "email,role\nana@example.com,admin\nben@example.com,member\n" }),
};

const resultSchema = z
  .object({
    row: z
      .int()
      .meta({ description: "From 1. Titles, the header and empty rows are not counted." }),
    email: z.string(),
    outcome: z.enum(["created", "refreshed", "skipped", "failed"]),
    invitation: issuedInvitationSchema.optional(),
    error: z
      .object({ code: errorCodeSchema, detail: z.string(), errors: fieldErrorsSchema })
      .optional(),
  })
  .openapi("BulkResult");

function presentResult(settings: Settings, result: BulkResult): z.input<typeof resultSchema> {
  const head = { row: result.row, email: result.email, outcome: result.outcome };

  if ("error" in result) {
    return {
      ...head,
      error: { code: result.error.code, detail: result.error.message, errors: result.error.fields },
    };
  }

  return { ...head, invitation: result.issued && presentIssued(settings, result.issued) };
}

bulk.openapi(
  operation({
    operationId: "createInvitationsInBulk",
    method: "post",
    path: "/v1/organization/invitations/bulk",
    summary: "Invite up to 1,000 addresses",
    description:
      "As JSON, a CSV file or a pasted list, up to 2 MB. Good rows go ahead. A member or a repeated address is skipped.",
    tags: ["Invitations"],
    audience: "organization",
    idempotent: true,
    largeBody: { maxBytes: maxBulkBytes, needs: "invitations:manage" },
    errors: ["concurrent_change"],
    request: {
      query: z.object({
        role: roleField
          .optional()
          .meta({ description: "For rows that name none. Member by default." }),
        dry_run: flag.optional().meta({ description: "Gives the outcomes and changes nothing." }),
      }),
      body: {
        content: {
          "application/json": { schema: bodySchema },
          "text/csv": file,
          "text/plain": file,
        },
      },
    },
    responses: {
      200: jsonReply("A result for each row.", z.object({ items: z.array(resultSchema) })),
    },
  }),
  async (c) => {
    const { role, dry_run: dryRun } = c.req.valid("query");

    // Empty when the body is a file.
    const body = c.req.valid("json") as Partial<z.output<typeof bodySchema>>;
    const rows = body.invitations ?? readInvitationFile(new Uint8Array(await c.req.arrayBuffer()));

    // Rows are still unchecked and may be nested without bound, so their text stands for them.
    const content = await sha256(await c.req.text());
    const context = await idempotentContext(c, {
      idempotency_key: body.idempotency_key,
      role,
      content,
    });

    const results = await inviteInBulk(context, rows, { role, dryRun });

    return c.json({ items: results.map((result) => presentResult(context.settings, result)) }, 200);
  },
);
