import { eq, sql } from "drizzle-orm";
import { webhookDeliveries } from "../../db/schema/index.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import { endpointsOf, type WebhookOwner } from "./shape.ts";

export async function deleteWebhook(
  context: CallerContext,
  owner: WebhookOwner,
  id: string,
): Promise<void> {
  const { access, one, exists, record } = endpointsOf(context, owner);

  await perform(context, access, [
    exists(id),
    context.db.delete(webhookDeliveries).where(eq(webhookDeliveries.webhookId, id)),
    sql`delete ${one(id)}`,
    ...record("webhook.deleted", id),
  ]);
}
