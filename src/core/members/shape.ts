import { type SQL, sql } from "drizzle-orm";
import type { Decoded } from "../../db/json.ts";
import { memberships } from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { storedRoles } from "../roles/shape.ts";
import { teamsOf } from "../teams/shape.ts";
import { userIdFor, userWithId } from "../users/shape.ts";

export const memberShape = {
  organizationId: memberships.organizationId,
  user: userWithId(memberships.userId),
  role: memberships.role,
  customRoles: storedRoles(memberships.organizationId, memberships.customRoles),
  teams: teamsOf(memberships.organizationId, memberships.userId),
  metadata: memberships.metadata,
  joinedAt: memberships.joinedAt,
};

export type Member = Decoded<typeof memberShape>;

export function membershipOf(organizationId: Value<string>, userId: Value<string>): SQL {
  return sql`from ${memberships}
    where ${memberships.userId} = ${userId} and ${memberships.organizationId} = ${organizationId}`;
}

export function isMember(organizationId: Value<string>, userId: Value<string>): SQL {
  return sql`exists (select 1 ${membershipOf(organizationId, userId)})`;
}

/** As `userIdFor`, and `me` is the caller. */
export function memberIdFor({ caller }: CallerContext, reference: string): SQL<string> {
  return reference === "me" ? caller.userId : userIdFor(reference);
}
