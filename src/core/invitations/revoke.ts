import { eq, sql } from "drizzle-orm";
import { guard, guardRow } from "../../db/guard.ts";
import { invitations } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import type { CallerContext } from "../context.ts";
import { noSuch } from "../errors.ts";
import { perform, withinCeiling } from "../identity/access.ts";
import { recordInvitationEvent } from "./events.ts";
import { finishInvitations } from "./finish.ts";
import {
  currentStatus,
  type Invitation,
  invitationInOrganization,
  invitationShape,
  isLive,
  isOpenFor,
  notPending,
  statusIsOneOf,
} from "./shape.ts";

/**
 * Revokes the invitation or, if a resend made a new one in its place, that one: whoever kept the
 * first id must not leave a way in behind. Gives the invitation with the id that was asked for.
 */
export async function revokeInvitation(context: CallerContext, id: string): Promise<Invitation> {
  const { caller, now } = context;
  const target = invitationInOrganization(context, id);

  const address = sql`(select ${invitations.emailKey} ${target} and (${isLive(now)} or ${invitations.resent}))`;
  const live = sql`${isOpenFor(caller.organizationId, address)} and ${isLive(now)}`;
  const liveRole = sql`(select ${invitations.role} from ${invitations} where ${live})`;

  const { invitation } = await perform(
    context,
    "invitations:manage",
    [
      guardRow(target, noSuch("invitation"), {
        holds: sql`${liveRole} is not null`,
        detail: currentStatus(now),
        refusal: notPending,
      }),
      guard(withinCeiling(context, liveRole)),
      ...finishInvitations(context, "revoked", live),
    ],
    { invitation: theRow(invitationShape(now), target) },
  );

  return invitation;
}

/** Clears an invitation away: revoked if it is live, and only hidden if it expired or was declined. */
export async function discardInvitation(context: CallerContext, id: string): Promise<void> {
  const { db, now } = context;
  const target = invitationInOrganization(context, id);

  await perform(context, "invitations:manage", [
    guardRow(
      sql`${target} and not ${invitations.discarded} and ${invitations.status} <> 'revoked'`,
      noSuch("invitation"),
      withinCeiling(context, invitations.role),
      statusIsOneOf(now, "pending", "expired", "declined"),
    ),
    ...recordInvitationEvent(
      context,
      "invitation.discarded",
      sql`${target} and not ${isLive(now)}`,
    ),
    ...finishInvitations(context, "revoked", sql`${invitations.id} = ${id} and ${isLive(now)}`),
    db.update(invitations).set({ discarded: true }).where(eq(invitations.id, id)),
  ]);
}
