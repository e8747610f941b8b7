import { type SQL, sql } from "drizzle-orm";
import type { Decoded } from "../../db/json.ts";
import { memberships } from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Role } from "../roles/permissions.ts";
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

/** Null for someone who is no member. */
export function roleOf(organizationId: Value<string>, userId: Value<string>): SQL<Role> {
  return sql`(select ${memberships.role} ${membershipOf(organizationId, userId)})`;
}

/** A person's memberships are indexed by the organization's id, which begins with its time. */
export const joinedKeyset = {
  time: memberships.joinedAt,
  id: memberships.organizationId,
  byIdAlone: true,
};

/** As `userIdFor`, and `me` is the caller. */
export function memberIdFor({ caller }: CallerContext, reference: string): SQL<string> {
  return reference === "me" ? caller.userId : userIdFor(reference);
}
