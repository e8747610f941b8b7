import type { CallerContext } from "../../core/batch/context.ts";
import type { WebhookOwner } from "../../core/webhooks/shape.ts";
import type { Exchange } from "../../http/env.ts";
import type { Frame } from "../ui/console-page.tsx";

/** Where the webhook pages stand: in an organization's dashboard, or in the staff console. */
export interface Host {
  owner: WebhookOwner;

  /** The path of the list of endpoints. */
  listPath(c: Exchange): string;
  contextFor(c: Exchange): Promise<CallerContext>;
  load<Data>(c: Exchange, read: (context: CallerContext) => Promise<Data>): Promise<[Frame, Data]>;
}

export const endpointIdIn = (c: Exchange) => c.req.param("id") ?? "";

export function endpointPath(host: Host, c: Exchange, id = endpointIdIn(c)): string {
  return `${host.listPath(c)}/${id}`;
}
