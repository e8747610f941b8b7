import { z } from "@hono/zod-openapi";
import { invitationMetrics } from "../../core/invitations/metrics.ts";
import { exportHeaders, exportInvitations } from "../../csv/write.ts";
import { callerContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { csvReply, jsonReply, operation } from "../operation.ts";
import { createdRange, filterQuery, toFilter } from "./invitation-filter.ts";

export const reports = createRouter();

const tags = ["Invitations"];

const metricsSchema = z
  .object({
    total: z.int(),
    counts: z.object({
      pending: z.int(),
      accepted: z.int(),
      declined: z.int(),
      revoked: z.int(),
      expired: z.int(),
    }),
    acceptance_rate: z
      .number()
      .nullable()
      .meta({ description: "Accepted over total, from 0 to 1.", example: 0.75 }),
    median_seconds_to_accept: z.number().nullable(),
    days: z
      .array(z.object({ date: z.iso.date(), sent: z.int(), accepted: z.int() }))
      .meta({ description: "By UTC day of creation. Days with no invitation are left out." }),
  })
  .openapi("Metrics");

reports.openapi(
  operation({
    operationId: "exportInvitations",
    method: "get",
    path: "/v1/organization/invitations/export",
    summary: "Export invitations as CSV",
    description:
      "Streamed, with the list's filters. It is safe to open in a spreadsheet, and the bulk route reads it.",
    tags,
    audience: "organization",
    request: { query: filterQuery },
    responses: { 200: csvReply },
  }),
  async (c) =>
    c.body(
      await exportInvitations(callerContext(c), toFilter(c.req.valid("query"))),
      200,
      exportHeaders("invitations"),
    ),
);

reports.openapi(
  operation({
    operationId: "getInvitationMetrics",
    method: "get",
    path: "/v1/organization/invitations/metrics",
    summary: "Read invitation metrics",
    description: "Of the invitations that were created in the range, which is all time by default.",
    tags,
    audience: "organization",
    request: { query: createdRange },
    responses: { 200: jsonReply("The metrics.", metricsSchema) },
  }),
  async (c) => {
    const { "created.after": from, "created.before": to } = c.req.valid("query");
    const { acceptanceRate, medianSecondsToAccept, ...rest } = await invitationMetrics(
      callerContext(c),
      { from, to },
    );

    return c.json(
      { ...rest, acceptance_rate: acceptanceRate, median_seconds_to_accept: medianSecondsToAccept },
      200,
    );
  },
);
