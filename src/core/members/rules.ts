import { type SQL, sql } from "drizzle-orm";
import type { Rule } from "../../db/guard.ts";
import { aliasOf } from "../../db/names.ts";
import { invitations, inviteLinks, memberships } from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import { isBackedBy } from "../invitations/backers.ts";
import { finishInvitations } from "../invitations/finish.ts";
import { isLive } from "../invitations/shape.ts";
import { revokeLinks } from "../links/revoke.ts";
import {
  can,
  type Permission,
  permissions,
  type Role,
  rank,
  rankOf,
} from "../roles/permissions.ts";
import { must } from "../values/errors.ts";

const other = aliasOf(memberships, "other");

/** Speaks of a row of `memberships` that is about to stop being an owner, if it is one. */
export const leavesAnOwner: Rule = must(
  sql`${memberships.role} <> 'owner' or exists (select 1 from ${other.source}
    where ${other.organizationId} = ${memberships.organizationId} and ${other.role} = 'owner'
      and ${other.userId} <> ${memberships.userId})`,
  "last_owner",
);

/** Some people of one organization, and the role they are left with: null when they are removed. */
export interface Demotion {
  organizationId: Value<string>;
  userIds: SQL;
  role: Role | null;
}

/** Revokes the invitations and links that these people could no longer issue. It runs before their roles change. */
export function withdrawGrants(
  context: CallerContext,
  { organizationId, userIds, role }: Demotion,
): Step[] {
  const ceiling = (permission: Permission) => (role && can(role, permission) ? rank(role) : -1);
  const reason = role ? "issuer_demoted" : "issuer_removed";

  const losing = (permission: Permission) => sql`(select ${memberships.userId} from ${memberships}
    where ${memberships.organizationId} = ${organizationId} and ${memberships.userId} in ${userIds}
      and ${rankOf(memberships.role)} >= ${rank(permissions[permission])}
      and ${rankOf(memberships.role)} > ${ceiling(permission)})`;

  return [
    ...finishInvitations(
      context,
      "revoked",
      // Null, and so no invitation is read, unless one of them could invite.
      sql`${invitations.organizationId} = (select ${organizationId} where exists ${losing("invitations:manage")})
        and ${isLive(context.now)}
        and ${isBackedBy(losing("invitations:manage"))}
        and ${rankOf(invitations.role)} > ${ceiling("invitations:manage")}`,
      reason,
    ),
    ...revokeLinks(
      context,
      sql`${inviteLinks.organizationId} = ${organizationId} and not ${inviteLinks.byStaff}
        and ${inviteLinks.creatorId} in ${losing("links:manage")}
        and ${rankOf(inviteLinks.role)} > ${ceiling("links:manage")}`,
      reason,
    ),
  ];
}
