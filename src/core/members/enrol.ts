import { sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { objectFrom } from "../../db/json.ts";
import type { Metadata } from "../../db/schema/index.ts";
import { organizations } from "../../db/schema/index.ts";
import type { CallerContext } from "../batch/context.ts";
import { once } from "../batch/idempotency.ts";
import { finishInvitations } from "../invitations/finish.ts";
import { isLive, isOpenFor } from "../invitations/shape.ts";
import { hasFreeSeats, ofOrganization } from "../organizations/seats.ts";
import type { Role } from "../roles/permissions.ts";
import { emailKeyOf, isPerson, userIdFor } from "../users/shape.ts";
import { domainIsListed } from "../values/address.ts";
import { must, provided } from "../values/errors.ts";
import { addMember } from "./add.ts";
import type { Member } from "./shape.ts";
import { isMember, memberShape, membershipOf } from "./shape.ts";

export interface Enrolment {
  user: string;
  role: Role;
  metadata?: Metadata | undefined;
}

/** For the app alone. A tenant has to invite, since nobody is put in a stranger's organization unasked. */
export async function enrolMember(
  context: CallerContext,
  { user, role, metadata }: Enrolment,
): Promise<Member> {
  const { caller, now } = context;
  const { organizationId } = caller;
  const userId = userIdFor(user);
  const emailKey = emailKeyOf(userId);
  const allowedDomains = ofOrganization(organizationId, organizations.allowedDomains);

  const { record } = await once(context, "members:manage", async () => ({
    steps: [
      guard(
        provided(caller.isApp, "forbidden", "Only the app adds a member directly. Invite them."),
        isPerson(user),
        must(sql`not ${isMember(organizationId, userId)}`, "already_member"),
        must(domainIsListed(emailKey, allowedDomains), "domain_not_allowed"),
      ),

      // Their invitation gives up its seat first.
      ...finishInvitations(
        context,
        "revoked",
        sql`${isOpenFor(organizationId, emailKey)} and ${isLive(now)}`,
        "already_member",
      ),
      guard(hasFreeSeats(now, organizationId, 1)),
      ...addMember(context, {
        organizationId,
        userId,
        role,
        metadata: metadata ? JSON.stringify(metadata) : null,
        grant: {},
      }),
    ],
    record: objectFrom(memberShape, membershipOf(organizationId, userId)),
    secret: "",
  }));

  return record;
}
