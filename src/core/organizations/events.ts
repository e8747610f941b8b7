import type { SQL } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { organizations } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
/** Tells of each organization that `from` gives, as it then is. */
export function recordOrganizationEvent(
  context: Context,
  type: "organization.created" | "organization.updated",
  from: SQL,
  extra: Shape = {},
): Step[] {
  const { id, externalId, name, slug, plan, metadata } = organizations;

  return recordEvent(context, {
    type,
    organizationId: id,
    data: { external_id: externalId, name, slug, plan, metadata, ...extra },
    from,
  });
}
