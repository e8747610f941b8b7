import { z } from "@hono/zod-openapi";
import type { Settings } from "../../config/settings.ts";
import { inviteInBulk, maxBulkBytes, maxBulkRows } from "../../core/invitations/bulk/invite.ts";
import type { BulkResult } from "../../core/invitations/bulk/results.ts";
import { bulkRowFields } from "../../core/invitations/issue/request.ts";
import { invalidField } from "../../core/values/errors.ts";
import { roleField } from "../../core/values/fields.ts";
import { sha256 } from "../../core/values/secrets.ts";
import { textOfFile } from "../../lists/formats/index.ts";
import { type ColumnChoices, columnChoiceField } from "../../lists/list.ts";
import { readList } from "../../lists/read.ts";
import { idempotentContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { jsonReply, operation } from "../operation.ts";
import { flag } from "../query.ts";
import { idempotencyKey } from "./objects/common.ts";
import { issuedInvitationSchema, presentIssued } from "./objects/invitation.ts";
import { itemErrorSchema, presentItemError } from "./problem.ts";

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

const binaryFile = { schema: z.string().meta({ format: "binary" }) };

const columnSchema = z
  .object({
    number: z.int().meta({ description: "From 1." }),
    heading: z.string().nullable(),
  })
  .nullable();

const columnsSchema = z
  .object({ email: columnSchema, role: columnSchema, message: columnSchema, locale: columnSchema })
  .openapi("BulkColumns", {
    description: "For a file: the column that each field was read from, or null for none.",
  });

const resultSchema = z
  .object({
    row: z
      .int()
      .meta({ description: "From 1. Titles, the header and empty rows are not counted." }),
    email: z.string(),
    role: roleField.optional().meta({ description: "Absent when the row names an unknown role." }),
    outcome: z.enum(["created", "refreshed", "skipped", "failed"]),
    invitation: issuedInvitationSchema.optional(),
    error: itemErrorSchema.optional(),
  })
  .openapi("BulkResult");

function presentResult(settings: Settings, result: BulkResult): z.input<typeof resultSchema> {
  const { row, email, role, outcome } = result;
  const head = { row, email, role, outcome };

  if ("error" in result) return { ...head, error: presentItemError(result.error) };

  return { ...head, invitation: result.issued && presentIssued(settings, result.issued) };
}

function fromJson(rows: unknown[], choices: ColumnChoices) {
  const [choice] = Object.keys(choices);
  if (choice) throw invalidField(choice, "Only a file has columns.");

  return { rows, obstacles: undefined, columns: undefined };
}

bulk.openapi(
  operation({
    operationId: "createInvitationsInBulk",
    method: "post",
    path: "/v1/organization/invitations/bulk",
    summary: "Invite up to 1,000 addresses",
    description:
      "As JSON, CSV, .xlsx, vCard or a pasted list, up to 2 MB. A file's format is told from its bytes. Good rows go ahead. A member, a repeated address or an account that the file marks as inactive is skipped.",
    tags: ["Invitations"],
    audience: "organization",
    idempotent: true,
    largeBody: { maxBytes: maxBulkBytes, needs: "invitations:manage" },
    takesFiles: true,
    errors: ["concurrent_change"],
    request: {
      query: z.object({
        role: roleField
          .optional()
          .meta({ description: "For rows that name none. Member by default." }),
        dry_run: flag.optional().meta({ description: "Gives the outcomes and changes nothing." }),
        email_column: columnChoiceField.meta({
          description: "The column of a file that holds the addresses, by heading or number.",
        }),
        role_column: columnChoiceField.meta({
          description:
            "The column of a file that holds the roles, by heading or number, or `none`.",
        }),
      }),
      body: {
        content: {
          "application/json": { schema: bodySchema },
          "text/csv": file,
          "text/plain": file,
          "text/vcard": { schema: z.string() },
          "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet": binaryFile,
          "application/octet-stream": binaryFile,
        },
      },
    },
    responses: {
      200: jsonReply(
        "A result for each row.",
        z.object({ items: z.array(resultSchema), columns: columnsSchema.optional() }),
      ),
    },
  }),
  async (c) => {
    const { role, dry_run: dryRun, ...choices } = c.req.valid("query");

    // Empty when the body is a file.
    const body = c.req.valid("json") as Partial<z.output<typeof bodySchema>>;

    const { rows, obstacles, columns } = body.invitations
      ? fromJson(body.invitations, choices)
      : readList(await textOfFile(new Uint8Array(await c.req.arrayBuffer())), maxBulkRows, choices);

    // Rows are still unchecked and may be nested without bound, so their text stands for them.
    const content = await sha256(await c.req.text());
    const context = await idempotentContext(c, {
      idempotency_key: body.idempotency_key,
      role,
      content,
      ...choices,
    });

    const results = await inviteInBulk(context, rows, { role, obstacles, dryRun });
    const items = results.map((result) => presentResult(context.settings, result));

    return c.json({ items, columns }, 200);
  },
);
