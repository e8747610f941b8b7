import type { z } from "@hono/zod-openapi";
import { type EventFilter, listEvents } from "../../core/audit/list.ts";
import { referenceField, textField } from "../../core/values/fields.ts";
import { exportEvents, exportHeaders } from "../../csv/write.ts";
import { callerContext } from "../caller.ts";
import { createRouter } from "../dialect.ts";
import { csvReply, jsonReply, operation } from "../operation.ts";
import { pageRequest } from "../query.ts";
import { createdRange } from "./invitation-filter.ts";
import { pageSchema, paging, presentPage } from "./objects/common.ts";
import { eventSchema, eventTypeField, presentEvent } from "./objects/event.ts";

export const auditLog = createRouter();

const tags = ["Organizations"];

const filterQuery = createdRange.extend({
  type: eventTypeField.optional(),
  actor_id: referenceField("usr").optional().meta({ description: "Only what this person did." }),
  person: textField.max(255).optional().meta({
    description: "Part of the name or address of whoever did it, or of whomever it is about.",
  }),
});

function toFilter(query: z.output<typeof filterQuery>): EventFilter {
  return {
    type: query.type,
    actorId: query.actor_id,
    person: query.person,
    createdAfter: query["created.after"],
    createdBefore: query["created.before"],
  };
}

auditLog.openapi(
  operation({
    operationId: "listEvents",
    method: "get",
    path: "/v1/organization/events",
    summary: "Read the audit log",
    tags,
    audience: "organization",
    request: { query: paging.extend(filterQuery.shape) },
    responses: {
      200: jsonReply("A page of events, in reverse order of commit.", pageSchema(eventSchema)),
    },
  }),
  async (c) => {
    const query = c.req.valid("query");
    const page = await listEvents(callerContext(c), toFilter(query), pageRequest(query));

    return c.json(presentPage(page, presentEvent), 200);
  },
);

auditLog.openapi(
  operation({
    operationId: "exportEvents",
    method: "get",
    path: "/v1/organization/events/export",
    summary: "Export the audit log as CSV",
    description: "Streamed, with the list's filters. It is safe to open in a spreadsheet.",
    tags,
    audience: "organization",
    request: { query: filterQuery },
    responses: { 200: csvReply },
  }),
  async (c) => {
    const file = await exportEvents(callerContext(c), toFilter(c.req.valid("query")));

    return c.body(file, 200, exportHeaders("audit-log"));
  },
);
