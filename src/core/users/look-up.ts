import { sql } from "drizzle-orm";
import { jsonBoolean } from "../../db/json.ts";
import { invitations, organizations } from "../../db/schema/index.ts";
import { allRows, theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { PageRequest } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import { invitationShape } from "../invitations/shape.ts";
import { isSuppressed } from "../mail/suppressions.ts";
import { publicOrganizationShape } from "../organizations/shape.ts";
import type { Address } from "../values/address.ts";
import { membershipsOf, userWithAddress } from "./read.ts";
import { userIdOf } from "./shape.ts";

export const maxInvitationsShown = 25;

export type Whereabouts = Awaited<ReturnType<typeof lookUpPerson>>;

/** For staff: whose an address is, where they are a member, and what became of its invitations. */
export async function lookUpPerson(context: CallerContext, address: Address, request: PageRequest) {
  const { key } = address;
  const { role, status, delivery, createdAt } = invitationShape(context.now);

  const { mail, ...found } = await view(context, "staff", {
    user: userWithAddress(address),
    mail: theRow({ isSuppressed: jsonBoolean(isSuppressed(key)) }),
    memberships: membershipsOf(userIdOf(key), request),
    invitations: allRows(
      { organization: publicOrganizationShape, role, status, delivery, createdAt },
      sql`from ${invitations} cross join ${organizations} on ${organizations.id} = ${invitations.organizationId}
        where ${invitations.emailKey} = ${key} and ${organizations.deletedAt} is null
        order by ${createdAt} desc limit ${maxInvitationsShown}`,
    ),
  });

  return { ...found, ...mail };
}
