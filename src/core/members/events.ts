import type { AnyColumn, SQL } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { memberships } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { EventType } from "../audit/types.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import { listIn } from "../roles/shape.ts";
import { teamsOf } from "../teams/shape.ts";
import { emailKeyOf, userInEvent } from "../users/shape.ts";

/** One event for each membership that `from` gives. It is about its holder, unless `userId` names another. */
export function recordMemberEvent(
  context: Context,
  type: Extract<EventType, `member.${string}`>,
  from: SQL,
  extra: Shape = {},
  userId: SQL | AnyColumn = memberships.userId,
): Step[] {
  return recordEvent(context, {
    type,
    organizationId: memberships.organizationId,
    emailKey: emailKeyOf(userId),
    data: {
      ...userInEvent(userId),
      role: memberships.role,
      custom_roles: listIn(memberships.customRoles),
      teams: teamsOf(memberships.organizationId, memberships.userId),
      metadata: memberships.metadata,
      ...extra,
    },
    from,
  });
}
