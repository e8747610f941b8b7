import { type SQL, sql } from "drizzle-orm";
import { joinRequests, memberships, organizations, teamMembers } from "../../db/schema/index.ts";
import { updateOf } from "../../db/statements.ts";
import type { Step } from "../batch/step.ts";

/** Ends every membership of a user who is themselves ending, and frees the seats. */
export function endMemberships(userId: SQL): Step[] {
  const theirs = sql`from ${memberships} where ${memberships.userId} = ${userId}`;

  return [
    sql`${updateOf(organizations, { memberCount: sql`${organizations.memberCount} - 1` })}
      where ${organizations.id} in (select ${memberships.organizationId} ${theirs})`,
    sql`delete ${theirs}`,
    ...[teamMembers, joinRequests].map(
      (table) => sql`delete from ${table} where ${table.userId} = ${userId}`,
    ),
  ];
}
