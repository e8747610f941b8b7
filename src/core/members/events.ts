import { type SQL, sql } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { memberships, users } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../context.ts";
import type { Step } from "../transact.ts";

/** One event for each membership that `from` gives. */
export function recordMemberEvent(
  context: CallerContext,
  type: "member.added" | "member.role_changed" | "member.removed",
  from: SQL,
  extra: Shape = {},
): Step[] {
  const ofUser = (column: SQL) =>
    sql`(select ${column} from ${users} where ${users.id} = ${memberships.userId})`;

  return recordEvent(context, {
    type,
    organizationId: memberships.organizationId,
    emailKey: ofUser(sql`email_key`),
    data: {
      user_id: memberships.userId,
      email: ofUser(sql`email`),
      role: memberships.role,
      metadata: memberships.metadata,
      ...extra,
    },
    from,
  });
}
