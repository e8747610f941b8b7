import { sql } from "drizzle-orm";
import { newestEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import { once } from "../batch/idempotency.ts";
import { newDelivery, type WebhookDelivery } from "./log.ts";
import { endpointsOf, type WebhookOwner } from "./shape.ts";

/** Sends `webhook.tested` to this endpoint alone. It is signed, retried and logged like any event. */
export async function sendTestEvent(
  context: CallerContext,
  owner: WebhookOwner,
  webhookId: string,
): Promise<WebhookDelivery> {
  const { access, organizationId, exists, record } = endpointsOf(context, owner);

  const { queue, delivery } = newDelivery(context, {
    webhookId,
    // The column takes no null, and a staff endpoint's test belongs to no organization.
    organizationId: sql`coalesce(${organizationId}, '')`,
    eventSeq: newestEvent,
    from: sql``,
  });

  const made = await once(context, access, async () => ({
    steps: [exists(webhookId), ...record("webhook.tested", webhookId), queue],
    record: delivery,
  }));

  return made.record;
}
