import { eq, sql } from "drizzle-orm";
import { webhooks } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import {
  endpointsOf,
  type Webhook,
  type WebhookChanges,
  type WebhookOwner,
  webhookShape,
} from "./shape.ts";
import { checkWebhookUrl } from "./url.ts";

export async function updateWebhook(
  context: CallerContext,
  owner: WebhookOwner,
  id: string,
  changes: WebhookChanges,
): Promise<Webhook> {
  const { access, one, exists, record } = endpointsOf(context, owner);

  if (changes.url) checkWebhookUrl(changes.url, context);

  // A new address, or being enabled again, starts with a clean record.
  const isFresh = sql`${changes.url ?? null} <> ${webhooks.url} or ${changes.enabled ?? false} > ${webhooks.enabled}`;
  const failingSince = sql`iif(${isFresh}, null, ${webhooks.failingSince})`;

  const { webhook } = await perform(
    context,
    access,
    [
      exists(id),
      context.db
        .update(webhooks)
        .set({ ...changes, failingSince })
        .where(eq(webhooks.id, id)),
      ...record("webhook.updated", id),
    ],
    { webhook: theRow(webhookShape, one(id)) },
  );

  return webhook;
}
