import type { WebhookDelivery } from "../../core/webhooks/log.ts";
import type { Webhook } from "../../core/webhooks/shape.ts";
import { Banner, Status } from "../ui/parts.tsx";
import { When } from "../ui/times.tsx";
import { useWords } from "../words.ts";

function stateOf({ enabled, failingSince }: Webhook) {
  if (failingSince === null) return enabled ? "active" : "paused";

  return enabled ? "failing" : "disabled";
}

export function EndpointStatus(webhook: Webhook) {
  return <Status of={stateOf(webhook)} labels={useWords().webhooks.statuses} />;
}

export function EndpointWarning({ enabled, failingSince }: Webhook) {
  const { failing, disabled, paused } = useWords().webhooks;

  if (failingSince === null) return enabled ? null : <Banner tone="warn">{paused}</Banner>;

  return <Banner tone="bad">{enabled ? failing(<When time={failingSince} />) : disabled}</Banner>;
}

/** One that is pending after an attempt has failed so far. */
export function DeliveryStatus({ status, attempts }: WebhookDelivery) {
  const isFailing = status === "pending" && attempts.length > 0;

  return <Status of={isFailing ? "failing" : status} labels={useWords().deliveries.statuses} />;
}

export function ResponseCode({ status }: { status: number | null }) {
  return status === null ? (
    <span>{useWords().deliveries.noResponse}</span>
  ) : (
    <code>HTTP {status}</code>
  );
}
