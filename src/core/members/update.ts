import { type SQL, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import type { Metadata } from "../../db/schema/index.ts";
import { memberships } from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import type { Step } from "../batch/step.ts";
import { mayDo } from "../callers/access.ts";
import type { Extras } from "../roles/granting.ts";
import { asValues, mayGive, mayGrant } from "../roles/granting.ts";
import type { Role } from "../roles/permissions.ts";
import { noSuch } from "../values/errors.ts";
import { recordMemberEvent } from "./events.ts";
import { setExtras } from "./extras.ts";
import { leavesAnOwner } from "./rules.ts";
import { type Member, memberIdFor, memberShape, membershipOf } from "./shape.ts";
import { issuer, withdrawGrants } from "./withdraw.ts";

/** What is left undefined stays as it is. */
export interface MemberChanges extends Extras {
  role?: Role | undefined;
  metadata?: Metadata | null | undefined;
}

export function changeRole(context: CallerContext, reference: string, role: Role): Promise<Member> {
  return updateMember(context, reference, { role });
}

export async function updateMember(
  context: CallerContext,
  reference: string,
  { role, metadata, ...extras }: MemberChanges,
): Promise<Member> {
  const userId = memberIdFor(context, reference);
  const membership = membershipOf(context.caller.organizationId, userId);
  const { customRoles, teams } = asValues(extras);

  // Only the custom roles that come or go have to be the caller's to give.
  const lacking = (some: Value<string | null>, others: Value<string | null>) =>
    sql`(select json_group_array(value) from json_each(${some}) where value not in (select value from json_each(${others})))`;

  const rules = [
    ...mayGrant(context, {
      role: memberships.role,
      customRoles: customRoles && lacking(memberships.customRoles, customRoles),
    }),
    ...mayGive(context, {
      role: role ?? memberships.role,
      customRoles: lacking(customRoles, memberships.customRoles),
      teams,
    }),
    ...(teams ? [mayDo(context, "teams:manage")] : []),
    ...(role && role !== "owner" ? [leavesAnOwner] : []),
  ];

  const { member } = await perform(
    context,
    "members:manage",
    [
      guardRow(membership, noSuch("member"), ...rules),
      ...(customRoles
        ? withdrawGrants(context, { who: sql`${issuer.userId} = ${userId}`, role, customRoles })
        : []),
      ...setExtras(context, userId, {
        customRoles: customRoles ?? undefined,
        teams: teams ?? undefined,
        metadata: metadata && JSON.stringify(metadata),
      }),
      ...(role ? setRole(context, sql`(${userId})`, role) : []),
    ],
    { member: theRow(memberShape, membership) },
  );

  return member;
}

export function setRole(context: CallerContext, userIds: SQL, role: Role): Step[] {
  const { organizationId } = context.caller;

  const changing = sql`${memberships.organizationId} = ${organizationId}
    and ${memberships.userId} in ${userIds} and ${memberships.role} <> ${role}`;

  return [
    ...recordMemberEvent(
      context,
      "member.role_changed",
      sql`from ${memberships} where ${changing}`,
      {
        role: sql`${role}`,
        previous_role: memberships.role,
      },
    ),
    ...(role === "owner"
      ? []
      : withdrawGrants(context, { who: sql`${issuer.userId} in ${userIds}`, role })),
    context.db.update(memberships).set({ role }).where(changing),
  ];
}
