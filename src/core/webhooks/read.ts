import { sql } from "drizzle-orm";
import { webhooks } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import { endpointsOf, type Webhook, type WebhookOwner, webhookShape } from "./shape.ts";

export async function listWebhooks(
  context: CallerContext,
  owner: WebhookOwner,
  request: PageRequest,
): Promise<Page<Webhook>> {
  const { access, owned } = endpointsOf(context, owner);
  const keyset = { time: webhooks.createdAt, id: webhooks.id };

  const { page } = await view(context, access, {
    page: pageOf(request, {
      shape: webhookShape,
      keyset,
      from: sql`from ${webhooks}`,
      where: owned,
    }),
  });

  return page;
}

export async function getWebhook(
  context: CallerContext,
  owner: WebhookOwner,
  id: string,
): Promise<Webhook> {
  const { access, one, exists } = endpointsOf(context, owner);
  const { webhook } = await view(context, access, { webhook: theRow(webhookShape, one(id)) }, [
    exists(id),
  ]);

  return webhook;
}
