import { type AnyColumn, sql } from "drizzle-orm";
import { guardRow } from "../../db/guard.ts";
import { invitations } from "../../db/schema/index.ts";
import type { CallerContext } from "../context.ts";
import { noSuch } from "../errors.ts";
import { withinCeiling } from "../identity/access.ts";
import type { Role } from "../permissions.ts";
import { checkExpiry } from "../time.ts";
import { type IssuedInvitation, issueOnce } from "./create.ts";
import { freshParts, oneDraft } from "./drafts.ts";
import { rulesForOne } from "./issue-rules.ts";
import { invitationInOrganization, isLive, isOpenFor, statusIsOneOf } from "./shape.ts";

export interface ResendOptions {
  role?: Role | undefined;
  expiresAt?: number | undefined;
  sendEmail?: boolean | undefined;
}

/** Refreshes a live invitation. For an expired or declined one, makes a new one like it, unless the address has a live one again. */
export function resendInvitation(
  context: CallerContext,
  id: string,
  options: ResendOptions = {},
): Promise<IssuedInvitation> {
  const { db, caller, now } = context;

  return issueOnce(context, async () => {
    checkExpiry(options.expiresAt, now);

    const { token, parts } = await freshParts(context, options.sendEmail);
    const original = invitationInOrganization(context, id);

    // A draft that leaves a field out keeps that of the live invitation, whichever that is.
    const noneIsLive = sql`not exists (select 1 from ${invitations}
      where ${isOpenFor(caller.organizationId, sql`original.email_key`)} and ${isLive(now)})`;

    const inherited = (column: AnyColumn) =>
      sql`iif(${noneIsLive}, original.${sql.identifier(column.name)}, null)`;

    const drafts = oneDraft(
      {
        ...parts,
        email: sql`original.email`,
        emailKey: sql`original.email_key`,
        role: options.role ?? inherited(invitations.role),
        message: inherited(invitations.message),
        metadata: inherited(invitations.metadata),
        redirectUrl: inherited(invitations.redirectUrl),
        locale: inherited(invitations.locale),
        expiresAt: options.expiresAt ?? null,
      },
      sql`(select * ${original}) original`,
    );

    const checks = [
      guardRow(
        original,
        noSuch("invitation"),
        withinCeiling(context, invitations.role),
        statusIsOneOf(now, "pending", "expired", "declined"),
      ),
      guardRow(sql`from ${drafts.source}`, noSuch("invitation"), ...rulesForOne(context, drafts)),
      db
        .update(invitations)
        .set({ resent: true })
        .where(sql`${invitations.id} = ${id} and not ${isLive(now)}`),
    ];

    return { drafts, token, checks };
  });
}
