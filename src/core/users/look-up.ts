import { eq, sql } from "drizzle-orm";
import { jsonBoolean } from "../../db/json.ts";
import { invitations, memberships, organizations } from "../../db/schema/index.ts";
import { allRows, theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import { invitationShape } from "../invitations/shape.ts";
import { isSuppressed } from "../mail/suppressions.ts";
import type { Address } from "../values/address.ts";
import { userIdOf, userOrNull } from "./shape.ts";

export const maxInvitationsShown = 25;

const organization = { id: organizations.id, name: organizations.name, slug: organizations.slug };

export type Whereabouts = Awaited<ReturnType<typeof lookUpPerson>>;

/** For staff: whose an address is, where they are a member, and what became of its invitations. */
export async function lookUpPerson(context: CallerContext, { key }: Address, request: PageRequest) {
  const { role, status, delivery, createdAt } = invitationShape(context.now);

  const { person, ...lists } = await view(context, "staff", {
    person: theRow({
      user: userOrNull(userIdOf(key)),
      isSuppressed: jsonBoolean(isSuppressed(key)),
    }),
    memberships: pageOf(request, {
      shape: { organization, role: memberships.role, joinedAt: memberships.joinedAt },
      keyset: { time: memberships.joinedAt, id: memberships.organizationId },
      from: sql`from ${memberships} cross join ${organizations} on ${organizations.id} = ${memberships.organizationId}`,
      where: eq(memberships.userId, userIdOf(key)),
    }),
    invitations: allRows(
      { organization, role, status, delivery, createdAt },
      sql`from ${invitations} cross join ${organizations} on ${organizations.id} = ${invitations.organizationId}
        where ${invitations.emailKey} = ${key} and ${organizations.deletedAt} is null
        order by ${createdAt} desc limit ${maxInvitationsShown}`,
    ),
  });

  return { ...person, ...lists };
}
