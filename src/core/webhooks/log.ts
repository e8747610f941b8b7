import { eq, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import { type Decoded, objectFrom } from "../../db/json.ts";
import { events, webhookDeliveries } from "../../db/schema/index.ts";
import { insertFrom } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { once } from "../batch/idempotency.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import { dueAt } from "../batch/schedule.ts";
import { enqueue } from "../batch/step.ts";
import { noSuch } from "../values/errors.ts";
import { newId } from "../values/ids.ts";
import { endpointsOf, type WebhookOwner } from "./shape.ts";

const deliveryShape = {
  id: webhookDeliveries.id,
  webhookId: webhookDeliveries.webhookId,
  eventId: events.id,
  eventType: events.type,
  status: webhookDeliveries.status,
  attempts: webhookDeliveries.attempts,
  nextAttemptAt: sql<
    number | null
  >`iif(${webhookDeliveries.status} = 'pending', ${webhookDeliveries.dueAt}, null)`,
  createdAt: webhookDeliveries.createdAt,
};

export type WebhookDelivery = Decoded<typeof deliveryShape>;

export const withEvent = sql`from ${webhookDeliveries} cross join ${events} on ${events.seq} = ${webhookDeliveries.eventSeq}`;

export async function listDeliveries(
  context: CallerContext,
  owner: WebhookOwner,
  webhookId: string,
  request: PageRequest,
): Promise<Page<WebhookDelivery>> {
  const { access, exists } = endpointsOf(context, owner);

  const deliveries = pageOf(request, {
    shape: deliveryShape,
    keyset: { time: webhookDeliveries.createdAt, id: webhookDeliveries.id },
    from: withEvent,
    where: eq(webhookDeliveries.webhookId, webhookId),
  });

  const { page } = await view(context, access, { page: deliveries }, [exists(webhookId)]);

  return page;
}

/** Sends the event again as a new delivery. Its `webhook-id` is the same, as on every retry. */
export async function replayDelivery(
  context: CallerContext,
  owner: WebhookOwner,
  webhookId: string,
  deliveryId: string,
): Promise<WebhookDelivery> {
  const { access, exists, record } = endpointsOf(context, owner);
  const { organizationId, eventSeq } = webhookDeliveries;
  const id = newId("dlv");

  const original = sql`from ${webhookDeliveries}
    where ${webhookDeliveries.id} = ${deliveryId} and ${webhookDeliveries.webhookId} = ${webhookId}`;

  const copy = {
    id,
    organizationId,
    webhookId,
    eventSeq,
    ...dueAt(context.now),
    createdAt: context.now,
  };

  const made = await once(context, access, async () => ({
    steps: [
      exists(webhookId),
      guardRow(original, noSuch("delivery")),
      enqueue("webhook", sql`${insertFrom(webhookDeliveries, copy, original)} returning id`),
      ...record("webhook.replayed", webhookId),
    ],
    record: objectFrom(deliveryShape, sql`${withEvent} where ${webhookDeliveries.id} = ${id}`),
    secret: "",
  }));

  return made.record;
}
