import { eq, type SQL, sql } from "drizzle-orm";
import { objectFrom } from "../../db/json.ts";
import { invitations, organizations, outbox } from "../../db/schema/index.ts";
import { theRow } from "../../db/statements.ts";
import { defaultLocale, type Locale } from "../../locales/index.ts";
import { claimRow } from "../batch/claim.ts";
import type { Context } from "../batch/context.ts";
import { claimDuration, dueAt } from "../batch/schedule.ts";
import { transact } from "../batch/transact.ts";
import { mailedUrl } from "../invitations/invitee/proof.ts";
import { receivedShape, withOrganization } from "../invitations/invitee/received.ts";
import { isLive } from "../invitations/shape.ts";
import { invitationUrl } from "../invitations/urls.ts";
import type { Role } from "../roles/permissions.ts";
import { carriesLiveCode } from "../sign-in/codes.ts";
import { isTheApp } from "../users/app.ts";
import type { User } from "../users/shape.ts";
import { deliverableForm } from "../values/address.ts";
import { advanceMail, showEarlierMail } from "./status.ts";
import { suppressionNotice } from "./suppressions.ts";

/** The answer to an invitation that a code completes. */
export interface Answering {
  purpose: "accept" | "decline";
  organizationName: string;
}

/** Everything that a mail says, before it is put into words. */
export type MailFacts =
  | { kind: "code"; to: string; locale: Locale; code: string; answer: Answering | null }
  | {
      kind: "invitation" | "reminder";
      to: string;
      locale: Locale;
      organizationName: string;

      /** Null when it comes from the organization itself. */
      inviter: User | null;
      role: Role;
      message: string | null;
      url: string;

      /** For a tenant's own text, which could send it anywhere. It holds no proof. */
      plainUrl: string;
      expiresAt: number;
      customSubject: string | null;
      customIntro: string | null;
    };

export interface ClaimedMail<Content> {
  id: string;

  /** Counting this one. */
  attempts: number;

  /** The provider that may have taken it without answering. */
  uncertainProvider: string | null;
  content: Content;
}

/**
 * Takes the mail for this consumer alone. Null when another has it, it is not yet due, it has
 * gone already, or there is no longer a reason to send it.
 *
 * It is rendered once and stored sealed, so that every retry sends the very same content.
 */
export async function claimMail<Content>(
  context: Context,
  id: string,
  render: (facts: MailFacts) => Promise<Content>,
): Promise<ClaimedMail<Content> | null> {
  const { db, keyring } = context;
  const thisMail = eq(outbox.id, id);

  const mail = await takeRow(context, id);
  if (!mail) return null;

  const facts = mail.suppression === null ? await factsOf(context, mail) : null;

  if (!facts) {
    await drop(context, thisMail, mail);
    return null;
  }

  const claim = { id, attempts: mail.attempts, uncertainProvider: mail.provider };

  if (mail.sealedContent)
    return { ...claim, content: JSON.parse(await keyring.open(mail.sealedContent)) };

  const content = await render(facts);
  const sealedContent = await keyring.seal(JSON.stringify(content));

  await transact(context, [db.update(outbox).set({ sealedContent }).where(thisMail)]);

  return { ...claim, content };
}

async function drop(context: Context, thisMail: SQL, mail: MailRow): Promise<void> {
  const steps = advanceMail(
    context,
    thisMail,
    "dropped",
    mail.suppression ?? whyUnneeded(mail.provider),
  );

  // The mail before it did go, and that is what an admin wants to know.
  if (mail.kind === "reminder" && mail.suppression === null)
    steps.push(showEarlierMail(context, thisMail));

  await transact(context, steps);
}

function whyUnneeded(uncertainProvider: string | null): string {
  return uncertainProvider
    ? `Perhaps sent: ${uncertainProvider} gave no answer, and then it was no longer needed.`
    : "Not sent: it was no longer needed when its turn came.";
}

async function takeRow(context: Context, id: string) {
  const { db, now } = context;
  const thisMail = sql`from ${outbox} where ${outbox.id} = ${id}`;

  const shape = {
    attempts: outbox.attempts,
    provider: outbox.provider,
    emailKey: outbox.emailKey,
    kind: outbox.kind,
    locale: sql<Locale | null>`${outbox.locale}`,
    sealedContent: outbox.sealedContent,
    suppression: sql<
      string | null
    >`iif(${outbox.kind} = 'code', null, ${suppressionNotice(outbox.emailKey)})`,

    sealedCode: sql<string | null>`iif(${carriesLiveCode(now)}, ${outbox.sealedCode}, null)`,

    answer: objectFrom(
      {
        purpose: sql<Answering["purpose"]>`${outbox.purpose}`,
        organizationName: organizations.name,
      },
      sql`${withOrganization} where ${outbox.purpose} is not null and ${invitations.id} = ${outbox.invitationId}`,
    ),

    invitation: objectFrom(
      {
        ...receivedShape(now),
        sealedToken: sql<string>`${invitations.sealedToken}`,
        customSubject: organizations.mailSubject,
        customIntro: organizations.mailIntro,
      },
      sql`${withOrganization} where ${invitations.id} = ${outbox.invitationId} and ${invitations.mailId} = ${id} and ${isLive(now)}`,
    ),
  };

  // New mail is due whatever the clock says, since ours may be behind the one that queued it.
  const isDue = sql`(${outbox.attempts} = 0 or ${outbox.dueAt} <= ${now})`;

  return claimRow(context, {
    claimable: sql`${thisMail} and ${outbox.status} = 'queued' and ${isDue}`,
    take: db
      .update(outbox)
      .set({ ...dueAt(now + claimDuration), attempts: sql`${outbox.attempts} + 1` })
      .where(eq(outbox.id, id)),
    read: theRow(shape, thisMail),
  });
}

type MailRow = NonNullable<Awaited<ReturnType<typeof takeRow>>>;

async function factsOf(context: Context, mail: MailRow): Promise<MailFacts | null> {
  const { keyring, settings } = context;
  const { kind, emailKey, invitation, sealedCode } = mail;

  if (kind === "code") {
    if (!sealedCode) return null;

    return {
      kind,
      to: emailKey,
      locale: mail.locale ?? defaultLocale,
      code: await keyring.open(sealedCode),
      answer: mail.answer,
    };
  }

  if (!invitation) return null;

  const token = await keyring.open(invitation.sealedToken);

  return {
    kind,
    to: deliverableForm({ text: invitation.email, key: emailKey }),
    locale: invitation.locale ?? invitation.organization.locale,
    organizationName: invitation.organization.name,
    inviter: isTheApp(invitation.sender) ? null : invitation.sender,
    role: invitation.role,
    message: invitation.message,
    url: await mailedUrl(context, token),
    plainUrl: invitationUrl(settings, token),
    expiresAt: invitation.expiresAt,
    customSubject: invitation.customSubject,
    customIntro: invitation.customIntro,
  };
}
