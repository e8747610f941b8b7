import { z } from "@hono/zod-openapi";
import type { AuditEvent } from "../../../core/audit/list.ts";
import { eventTypes } from "../../../core/audit/types.ts";
import { idField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { jsonObject, timestamp, userSchema } from "./common.ts";

export const eventTypeField = z.enum(eventTypes);

export const eventSchema = z
  .object({
    id: idField("evt"),
    org_id: idField("org").nullable(),
    type: eventTypeField,
    actor: z
      .union([userSchema, z.null()])
      .meta({ description: "The real person, or null for the service itself." }),
    api_key_id: idField("key").nullable(),
    acting_as: z
      .boolean()
      .meta({ description: "Whether staff did it while acting as the organization." }),
    data: jsonObject,
    request_id: z.string(),
    created_at: timestamp,
  })
  .openapi("Event");

export function presentEvent(event: AuditEvent): z.input<typeof eventSchema> {
  return {
    id: event.id,
    org_id: event.organizationId,
    type: event.type,
    actor: event.actor,
    api_key_id: event.actorKeyId,
    acting_as: event.actingAs,
    data: event.data,
    request_id: event.requestId,
    created_at: formatTime(event.createdAt),
  };
}
