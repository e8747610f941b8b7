import type { AuditEvent } from "../audit/list.ts";
import { formatTime } from "../values/time.ts";
/** What an endpoint is sent. */
export function payloadOf(event: AuditEvent) {
  const { id, type, sequence, actor, data } = event;

  // As it was then, where the event is about the organization itself, which may since have gone.
  const externalId = type.startsWith("organization.")
    ? data.external_id
    : event.organizationExternalId;

  return {
    id,
    type,
    sequence,
    timestamp: formatTime(event.createdAt),
    data: {
      organization_id: event.organizationId,
      organization_external_id: externalId ?? null,
      actor_id: actor?.id ?? null,
      actor_external_id: actor?.externalId ?? null,
      ...data,
    },
  };
}
