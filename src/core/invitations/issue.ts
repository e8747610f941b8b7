import { type SQL, sql } from "drizzle-orm";
import { invitations, organizations, outbox, replacedTokens } from "../../db/schema/index.ts";
import { insertFrom } from "../../db/statements.ts";
import type { CallerContext } from "../context.ts";
import { organizationBudget, recipientBudget, spend } from "../mail/budgets.ts";
import { suppressionNotice } from "../mail/suppressions.ts";
import { ofOrganization } from "../organizations/seats.ts";
import { dueAt } from "../schedule.ts";
import { day } from "../time.ts";
import { enqueue, type Step } from "../transact.ts";
import { backersWithCaller, firstBackers } from "./backers.ts";
import type { Drafts } from "./drafts.ts";
import { recordInvitationEvent } from "./events.ts";
import { willMail } from "./issue-rules.ts";
import { isOpenFor } from "./shape.ts";

/** Each draft beside the open invitation for its address. */
export function openInvitationsFor({ caller }: CallerContext, drafts: Drafts): SQL {
  return sql`from ${drafts.source} cross join ${invitations} where ${isOpenFor(caller.organizationId, drafts.emailKey)}`;
}

/** Creates or refreshes an invitation for each draft. Guards with the issue rules come first. */
export function issue(context: CallerContext, drafts: Drafts): Step[] {
  const { db, caller, now } = context;
  const { organizationId } = caller;

  const open = openInvitationsFor(context, drafts);
  const wasCreated = sql`${invitations.id} = ${drafts.id}`;
  const mailed = sql`${open} and ${invitations.mailId} is not null`;

  return [
    // A lapsed invitation gives up the address now. The sweep still marks it and emits its event.
    db
      .update(invitations)
      .set({ isOpen: false })
      .where(
        sql`rowid in (select ${invitations}.rowid ${open} and ${invitations.expiresAt} <= ${now})`,
      ),

    insertFrom(
      replacedTokens,
      { tokenHash: invitations.tokenHash, organizationId, invitationId: invitations.id },
      open,
    ),

    createOrRefresh(context, drafts),

    sql`update ${organizations} set pending_count = pending_count + (select count(*) ${open} and ${wasCreated})
      where ${organizations.id} = ${organizationId}`,

    queueMail(context, "invitation", mailed),
    spend(context, recipientBudget(context, organizationId, invitations.emailKey), mailed),
    spend(context, organizationBudget(context, organizationId), mailed),

    ...recordInvitationEvent(
      context,
      sql`iif(${wasCreated}, 'invitation.created', 'invitation.resent')`,
      open,
    ),
  ];
}

/** An outbox row for the `mail_id` of each invitation that `from` gives. */
export function queueMail(
  { now }: { now: number },
  kind: "invitation" | "reminder",
  from: SQL,
): Step {
  const mail = {
    id: invitations.mailId,
    kind,
    organizationId: invitations.organizationId,
    invitationId: invitations.id,
    emailKey: invitations.emailKey,
    ...dueAt(now),
    createdAt: now,
  };

  return enqueue("mail", sql`${insertFrom(outbox, mail, from)} returning id`);
}

function createOrRefresh(context: CallerContext, drafts: Drafts): SQL {
  const { caller, now } = context;
  const { organizationId } = caller;

  const ifMailed = (value: unknown) => sql`iif(${willMail(drafts)}, ${value}, null)`;
  const inDays = (days: SQL) => sql`${now} + ${day} * ${ofOrganization(organizationId, days)}`;

  const existing = (column: SQL) =>
    sql`(select ${column} from ${invitations} where ${isOpenFor(organizationId, drafts.emailKey)})`;

  const insert = insertFrom(
    invitations,
    {
      id: drafts.id,
      organizationId,
      email: drafts.email,
      emailKey: drafts.emailKey,
      role: sql`coalesce(${drafts.role}, ${existing(sql`role`)}, 'member')`,
      status: "pending",
      isOpen: true,
      senderId: caller.userId,
      backerIds: firstBackers(context),
      grantorId: caller.userId,
      tokenHash: drafts.tokenHash,
      sealedToken: drafts.sealedToken,
      message: drafts.message,
      metadata: drafts.metadata,
      redirectUrl: drafts.redirectUrl,
      locale: drafts.locale,
      mailId: ifMailed(drafts.mailId),
      mailedAt: ifMailed(now),
      remindAt: ifMailed(inDays(sql`reminder_interval_days`)),
      deliveryStatus: sql`iif(${drafts.mailId} is null, 'not_requested', iif(${willMail(drafts)}, 'queued', 'failed'))`,
      deliveryReason: sql`iif(${drafts.mailId} is null, null, ${suppressionNotice(drafts.emailKey)})`,
      deliveryUpdatedAt: now,
      createdAt: now,
      expiresAt: sql`coalesce(${drafts.expiresAt}, ${inDays(sql`default_expiry_days`)})`,
    },
    sql`from ${drafts.sourceWithContent} where true`,
  );

  return sql`${insert} on conflict (email_key, organization_id) where is_open = 1 do update set
    author_id = excluded.sender_id,
    backer_ids = ${backersWithCaller(context)},
    grantor_id = iif(role = excluded.role, grantor_id, excluded.grantor_id),
    role = excluded.role,
    token_hash = excluded.token_hash,
    sealed_token = excluded.sealed_token,
    expires_at = excluded.expires_at,
    message = coalesce(excluded.message, message),
    metadata = coalesce(excluded.metadata, metadata),
    redirect_url = coalesce(excluded.redirect_url, redirect_url),
    locale = coalesce(excluded.locale, locale),
    mail_id = excluded.mail_id,
    mailed_at = excluded.mailed_at,
    remind_at = excluded.remind_at,
    reminders_sent = 0,
    delivery_status = excluded.delivery_status,
    delivery_reason = excluded.delivery_reason,
    delivery_updated_at = excluded.delivery_updated_at`;
}
