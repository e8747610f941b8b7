import { type SQL, sql } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { invitations } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { EventType } from "../audit/types.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import { listIn } from "../roles/shape.ts";

/** One event for each invitation that `from` gives. */
export function recordInvitationEvent(
  context: Context,
  type: EventType | SQL<EventType>,
  from: SQL,
  extra: Shape = {},
): Step[] {
  return recordEvent(context, {
    type,
    organizationId: invitations.organizationId,
    emailKey: invitations.emailKey,
    data: {
      invitation_id: invitations.id,
      email: invitations.email,
      role: invitations.role,
      custom_roles: listIn(invitations.customRoles),
      teams: listIn(invitations.teams),
      expires_at: sql`strftime('%Y-%m-%dT%H:%M:%fZ', ${invitations.expiresAt} / 1000.0, 'unixepoch')`,
      ...extra,
    },
    from,
  });
}
