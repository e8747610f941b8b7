import { eq, sql } from "drizzle-orm";
import { objectFrom } from "../../db/json.ts";
import { webhooks } from "../../db/schema/index.ts";
import type { CallerContext } from "../batch/context.ts";
import { once } from "../batch/idempotency.ts";
import { newWebhookSecret } from "../values/secrets.ts";
import { day } from "../values/time.ts";
import { endpointsOf, type WebhookOwner, type WebhookWithSecret, webhookShape } from "./shape.ts";

/** How long deliveries carry the old secret's signature beside the new one's. */
const rotationOverlap = day;

export async function rotateWebhookSecret(
  context: CallerContext,
  owner: WebhookOwner,
  id: string,
): Promise<WebhookWithSecret> {
  const { access, one, exists, record } = endpointsOf(context, owner);

  const made = await once(context, access, async () => {
    const secret = newWebhookSecret();

    const rotation = {
      sealedSecret: await context.keyring.seal(secret),
      sealedPreviousSecret: sql`${webhooks.sealedSecret}`,
      previousSecretExpiresAt: context.now + rotationOverlap,
    };

    return {
      steps: [
        exists(id),
        context.db.update(webhooks).set(rotation).where(eq(webhooks.id, id)),
        ...record("webhook.secret_rotated", id),
      ],
      record: objectFrom(webhookShape, one(id)),
      secret,
    };
  });

  return { webhook: made.record, secret: made.secret };
}
