import { type SQL, sql } from "drizzle-orm";
import { guardRow } from "../../../db/guard.ts";
import { aliasOf } from "../../../db/names.ts";
import { invitations } from "../../../db/schema/index.ts";
import type { CallerContext } from "../../batch/context.ts";
import { withinCeiling } from "../../callers/access.ts";
import type { Role } from "../../roles/permissions.ts";
import { noSuch } from "../../values/errors.ts";
import { checkExpiry } from "../../values/time.ts";
import { invitationInOrganization, isLive, isOpenFor, statusIsOneOf } from "../shape.ts";
import { type IssuedInvitation, issueOnce } from "./create.ts";
import { freshParts, oneDraft } from "./drafts.ts";
import { rulesForOne } from "./rules.ts";

const original = aliasOf(invitations, "original");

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
    const target = invitationInOrganization(context, id);

    // A draft that leaves a field out keeps that of the live invitation, whichever that is.
    const noneIsLive = sql`not exists (select 1 from ${invitations}
      where ${isOpenFor(caller.organizationId, original.emailKey)} and ${isLive(now)})`;

    const inherited = (column: SQL) => sql`iif(${noneIsLive}, ${column}, null)`;

    const drafts = oneDraft(
      {
        ...parts,
        email: original.email,
        emailKey: original.emailKey,
        role: options.role ?? inherited(original.role),
        message: inherited(original.message),
        metadata: inherited(original.metadata),
        redirectUrl: inherited(original.redirectUrl),
        locale: inherited(original.locale),
        expiresAt: options.expiresAt ?? null,
      },
      sql`(select * ${target}) original`,
    );

    const checks = [
      guardRow(
        target,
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
