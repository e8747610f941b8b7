import { sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { objectFrom } from "../../db/json.ts";
import { webhooks } from "../../db/schema/index.ts";
import type { CallerContext } from "../batch/context.ts";
import { once } from "../batch/idempotency.ts";
import { must } from "../values/errors.ts";
import { newId } from "../values/ids.ts";
import { newWebhookSecret } from "../values/secrets.ts";
import {
  endpointsOf,
  type WebhookChanges,
  type WebhookOwner,
  type WebhookWithSecret,
  webhookShape,
} from "./shape.ts";
import { checkWebhookUrl } from "./url.ts";

const maxEndpoints = 10;

export async function createWebhook(
  context: CallerContext,
  owner: WebhookOwner,
  input: WebhookChanges & { url: string },
): Promise<WebhookWithSecret> {
  const { access, organizationId, owned, one, record } = endpointsOf(context, owner);
  const { url, description, eventTypes = [], enabled = true } = input;
  const id = newId("whk");

  checkWebhookUrl(url, context);

  const made = await once(context, access, async () => {
    const secret = newWebhookSecret();
    const sealedSecret = await context.keyring.seal(secret);
    const hasRoom = sql`(select count(*) from ${webhooks} where ${owned}) < ${maxEndpoints}`;

    return {
      steps: [
        guard(
          must(hasRoom, "webhook_limit_reached", `There can be at most ${maxEndpoints} endpoints.`),
        ),
        context.db.insert(webhooks).values({
          id,
          organizationId,
          url,
          description,
          eventTypes,
          enabled,
          sealedSecret,
          createdAt: context.now,
        }),
        ...record("webhook.created", id),
      ],
      record: objectFrom(webhookShape, one(id)),
      secret,
    };
  });

  return { webhook: made.record, secret: made.secret };
}
