import { type AnyColumn, type SQL, sql } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { memberships, users } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { EventType } from "../audit/types.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";

/** One event for each membership that `from` gives. It is about its holder, unless `userId` names another. */
export function recordMemberEvent(
  context: Context,
  type: Extract<EventType, `member.${string}`>,
  from: SQL,
  extra: Shape = {},
  userId: SQL | AnyColumn = memberships.userId,
): Step[] {
  const ofUser = (column: AnyColumn) =>
    sql`(select ${column} from ${users} where ${users.id} = ${userId})`;

  return recordEvent(context, {
    type,
    organizationId: memberships.organizationId,
    emailKey: ofUser(users.emailKey),
    data: {
      user_id: userId,
      external_id: ofUser(users.externalId),
      email: ofUser(users.email),
      name: ofUser(users.name),
      role: memberships.role,
      metadata: memberships.metadata,
      ...extra,
    },
    from,
  });
}
