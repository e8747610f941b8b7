import { sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import { aliasOf } from "../../db/names.ts";
import { memberships } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import { userIdFor } from "../users/shape.ts";
import { noSuch, UsherError } from "../values/errors.ts";
import { type Member, memberShape, membershipOf } from "./shape.ts";
import { setRole } from "./update.ts";

const former = aliasOf(memberships, "former");

/** The member becomes an owner and the caller an admin. For staff and the app, every former owner does. */
export async function transferOwnership(
  context: CallerContext,
  reference: string,
): Promise<Member> {
  const { caller } = context;
  const userId = userIdFor(reference);
  const membership = membershipOf(caller.organizationId, userId);

  const formerOwners = caller.isOutsider
    ? sql`(select ${former.userId} from ${former.source}
        where ${former.organizationId} = ${caller.organizationId} and ${former.role} = 'owner' and ${former.userId} <> ${userId})`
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
