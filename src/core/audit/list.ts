import { eq, isNull, type SQL, sql } from "drizzle-orm";
import type { Decoded } from "../../db/json.ts";
import { events, organizations } from "../../db/schema/index.ts";
import { allOf } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import { ofOrganization } from "../organizations/seats.ts";
import { userOrNull } from "../users/shape.ts";
import type { EventType } from "./types.ts";

export const eventShape = {
  id: events.id,
  sequence: events.seq,
  organizationId: events.organizationId,
  organizationExternalId: ofOrganization<string | null>(
    events.organizationId,
    organizations.externalId,
  ),
  type: sql<EventType>`${events.type}`,
  actor: userOrNull(events.actorId),
  actorKeyId: events.actorKeyId,
  actingAs: events.actingAs,
  byApp: events.byApp,
  data: events.data,
  requestId: events.requestId,
  createdAt: events.createdAt,
};

export type AuditEvent = Decoded<typeof eventShape>;

export async function listEvents(
  context: CallerContext,
  filter: { type?: EventType | undefined },
  request: PageRequest,
): Promise<Page<AuditEvent>> {
  const where = allOf(
    eq(events.organizationId, context.caller.organizationId),
    filter.type && eq(events.type, filter.type),
  );

  const { page } = await view(context, "events:read", { page: eventPage(request, where) });

  return page;
}

/** What staff did that belongs to no one organization. */
export async function listStaffEvents(
  context: CallerContext,
  request: PageRequest,
): Promise<Page<AuditEvent>> {
  const { page } = await view(context, "staff", {
    page: eventPage(request, isNull(events.organizationId)),
  });

  return page;
}

function eventPage(request: PageRequest, where: SQL) {
  const keyset = { time: events.seq, id: events.id };

  return pageOf(request, { shape: eventShape, keyset, from: sql`from ${events}`, where });
}
