import { eq, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import { invitations, type Metadata } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { Locale } from "../../locales/index.ts";
import type { CallerContext } from "../context.ts";
import { noSuch } from "../errors.ts";
import { perform, withinCeiling } from "../identity/access.ts";
import type { Role } from "../permissions.ts";
import { checkExpiry } from "../time.ts";
import { recordInvitationEvent } from "./events.ts";
import {
  type Invitation,
  invitationInOrganization,
  invitationShape,
  statusIsOneOf,
} from "./shape.ts";
import { checkRedirect } from "./urls.ts";

/** Undefined leaves a field as it is, and null clears it. */
export interface InvitationChanges {
  role?: Role | undefined;
  expiresAt?: number | undefined;
  message?: string | null | undefined;
  metadata?: Metadata | null | undefined;
  redirectUrl?: string | null | undefined;
  locale?: Locale | null | undefined;
}

/** Changes a live invitation. Its link stays the same, and no mail is sent. */
export async function editInvitation(
  context: CallerContext,
  id: string,
  changes: InvitationChanges,
): Promise<Invitation> {
  const { db, caller, now } = context;
  const target = invitationInOrganization(context, id);
  const role = changes.role ?? invitations.role;

  checkExpiry(changes.expiresAt, now);
  checkRedirect(context.settings, changes.redirectUrl);

  const grantorId = sql`iif(${invitations.role} = ${role}, ${invitations.grantorId}, ${caller.userId})`;

  const { invitation } = await perform(
    context,
    "invitations:manage",
    [
      guardRow(
        target,
        noSuch("invitation"),
        withinCeiling(context, invitations.role),
        withinCeiling(context, role),
        statusIsOneOf(now, "pending"),
      ),
      db
        .update(invitations)
        .set({ ...changes, grantorId })
        .where(eq(invitations.id, id)),
      ...recordInvitationEvent(context, "invitation.updated", target),
    ],
    { invitation: theRow(invitationShape(now), target) },
  );

  return invitation;
}
