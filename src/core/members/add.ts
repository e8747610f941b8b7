import { sql } from "drizzle-orm";
import type { Shape } from "../../db/json.ts";
import { memberships, organizations } from "../../db/schema/index.ts";
import { insertFrom, type Value } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import type { Role } from "../roles/permissions.ts";
import { recordMemberEvent } from "./events.ts";
import { membershipOf } from "./shape.ts";

interface NewMember {
  organizationId: Value<string>;
  userId: Value<string>;
  role: Value<Role>;
  metadata?: Value<string | null>;

  /** What let them in, for the event. */
  grant: Shape;
}

/** The only way a membership comes to be. The caller's guards have found it a seat. */
export function addMember(context: CallerContext, { grant, ...member }: NewMember): Step[] {
  const { organizationId, userId } = member;

  return [
    insertFrom(
      memberships,
      { ...member, metadata: sql`${member.metadata ?? null}`, joinedAt: context.now },
      sql``,
    ),
    context.db
      .update(organizations)
      .set({ memberCount: sql`${organizations.memberCount} + 1` })
      .where(sql`${organizations.id} = ${organizationId}`),
    ...recordMemberEvent(context, "member.added", membershipOf(organizationId, userId), grant),
  ];
}
