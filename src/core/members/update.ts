import { type SQL, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import type { Metadata } from "../../db/schema/index.ts";
import { memberships } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import type { Step } from "../batch/step.ts";
import { withinCeiling } from "../callers/access.ts";
import type { Role } from "../roles/permissions.ts";
import { noSuch } from "../values/errors.ts";
import { recordMemberEvent } from "./events.ts";
import { leavesAnOwner, withdrawGrants } from "./rules.ts";
import { type Member, memberIdFor, memberShape, membershipOf } from "./shape.ts";

/** What is left undefined stays as it is. */
export interface MemberChanges {
  role?: Role | undefined;
  metadata?: Metadata | null | undefined;
}

export function changeRole(context: CallerContext, reference: string, role: Role): Promise<Member> {
  return updateMember(context, reference, { role });
}

export async function updateMember(
  context: CallerContext,
  reference: string,
  { role, metadata }: MemberChanges,
): Promise<Member> {
  const userId = memberIdFor(context, reference);
  const membership = membershipOf(context.caller.organizationId, userId);

  const { member } = await perform(
    context,
    "members:manage",
    [
      guardRow(
        membership,
        noSuch("member"),
        withinCeiling(context, memberships.role),
        ...(role ? [withinCeiling(context, role)] : []),
        ...(role && role !== "owner" ? [leavesAnOwner] : []),
      ),
      ...(metadata === undefined ? [] : setMetadata(context, userId, metadata)),
      ...(role ? setRole(context, sql`(${userId})`, role) : []),
    ],
    { member: theRow(memberShape, membership) },
  );

  return member;
}

function setMetadata(context: CallerContext, userId: SQL, metadata: Metadata | null): Step[] {
  const text = metadata && JSON.stringify(metadata);

  const changing = sql`${memberships.organizationId} = ${context.caller.organizationId}
    and ${memberships.userId} = ${userId} and ${memberships.metadata} is not ${text}`;

  return [
    ...recordMemberEvent(context, "member.updated", sql`from ${memberships} where ${changing}`, {
      metadata: sql`json(${text})`,
    }),
    context.db.update(memberships).set({ metadata }).where(changing),
  ];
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
    ...(role === "owner" ? [] : withdrawGrants(context, { organizationId, userIds, role })),
    context.db.update(memberships).set({ role }).where(changing),
  ];
}
