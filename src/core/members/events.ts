import { type AnyColumn, type SQL, sql } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { memberships, users } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";

/** One event for each membership that `from` gives. */
export function recordMemberEvent(
  context: CallerContext,
  type: "member.added" | "member.role_changed" | "member.removed",
  from: SQL,
  extra: Shape = {},
): Step[] {
  const ofUser = (column: AnyColumn) =>
    sql`(select ${column} from ${users} where ${users.id} = ${memberships.userId})`;

  return recordEvent(context, {
    type,
    organizationId: memberships.organizationId,
    emailKey: ofUser(users.emailKey),
    data: {
      user_id: memberships.userId,
      email: ofUser(users.email),
      role: memberships.role,
      metadata: memberships.metadata,
      ...extra,
    },
    from,
  });
}
