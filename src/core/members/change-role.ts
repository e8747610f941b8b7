import { type SQL, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import { memberships } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../context.ts";
import { noSuch, UsherError } from "../errors.ts";
import { perform, withinCeiling } from "../identity/access.ts";
import type { Role } from "../permissions.ts";
import type { Step } from "../transact.ts";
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

/** The member becomes an owner and the caller an admin. For staff, every former owner does. */
export async function transferOwnership(context: CallerContext, userId: string): Promise<Member> {
  const { caller } = context;
  const membership = membershipOf(caller.organizationId, userId);

  const formerOwners = caller.actingAs
    ? sql`(select former.user_id from ${memberships} former
        where former.organization_id = ${caller.organizationId} and former.role = 'owner' and former.user_id <> ${userId})`
    : sql`(${caller.userId})`;

  const { member } = await perform(
    context,
    "organization:transfer",
    [
      guardRow(membership, noSuch("member"), {
        holds: sql`${userId} not in ${formerOwners}`,
        refusal: () =>
          new UsherError("invalid_request", "The new owner must be a member other than yourself."),
      }),
      ...setRole(context, sql`(${userId})`, "owner"),
      ...setRole(context, formerOwners, "admin"),
    ],
    { member: theRow(memberShape, membership) },
  );

  return member;
}

function setRole(context: CallerContext, userIds: SQL, role: Role): Step[] {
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
