import { type SQL, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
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
import { type Member, memberShape, membershipOf } from "./shape.ts";

export async function changeRole(
  context: CallerContext,
  userId: string,
  role: Role,
): Promise<Member> {
  const membership = membershipOf(context.caller.organizationId, userId);

  const { member } = await perform(
    context,
    "members:manage",
    [
      guardRow(
        membership,
        noSuch("member"),
        withinCeiling(context, memberships.role),
        withinCeiling(context, role),
        ...(role === "owner" ? [] : [leavesAnOwner]),
      ),
      ...setRole(context, sql`(${userId})`, role),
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
    ...(role === "owner" ? [] : withdrawGrants(context, { organizationId, userIds, role })),
    context.db.update(memberships).set({ role }).where(changing),
  ];
}
