import { eq, sql } from "drizzle-orm";
import { guard, guardRow } from "../../db/guard.ts";
import { apiKeys, memberships, organizations, removals } from "../../db/schema/index.ts";
import { insertFrom, onConflict } from "../../db/statements.ts";
import { revokeKeys } from "../api-keys/revoke.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import { mayDo, withinCeiling } from "../callers/access.ts";
import { must, noSuch } from "../values/errors.ts";
import { recordMemberEvent } from "./events.ts";
import { leavesAnOwner, withdrawGrants } from "./rules.ts";
import { memberIdFor, membershipOf } from "./shape.ts";

/** Admins remove others, and anyone may leave. */
export async function removeMember(context: CallerContext, reference: string): Promise<void> {
  const { db, caller, now } = context;
  const { organizationId } = caller;
  const userId = memberIdFor(context, reference);
  const membership = membershipOf(organizationId, userId);
  const isLeaving = sql`${userId} = ${caller.userId}`;

  await perform(context, "members:leave", [
    guard(must(sql`${isLeaving} or ${mayDo(context, "members:manage").holds}`, "forbidden")),
    guardRow(membership, noSuch("member"), withinCeiling(context, memberships.role), leavesAnOwner),

    ...recordMemberEvent(context, "member.removed", membership),
    ...withdrawGrants(context, { organizationId, userIds: sql`(${userId})`, role: null }),
    ...revokeKeys(context, eq(apiKeys.userId, userId), "Its creator left the organization."),

    // Leaving counts too, or someone who was demoted could leave and rejoin with a link's role.
    sql`${insertFrom(removals, { organizationId, userId, removedAt: now }, sql`where true`)}
      ${onConflict(removals, [removals.organizationId, removals.userId], () => ({ removedAt: now }))}`,
    db
      .update(organizations)
      .set({ memberCount: sql`${organizations.memberCount} - 1` })
      .where(eq(organizations.id, organizationId)),

    // Last, because for someone who is leaving this row may be what names the organization.
    sql`delete ${membership}`,
  ]);
}
