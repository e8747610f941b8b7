import { type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { invitations, nonces, outbox, suppressions } from "../../db/schema/index.ts";
import { insertFrom } from "../../db/statements.ts";
import type { Context } from "../context.ts";
import { recordInvitationEvent } from "../invitations/events.ts";
import { sha256 } from "../secrets.ts";
import { day } from "../time.ts";
import { type Step, transact } from "../transact.ts";
import { advanceMail, isBefore } from "./status.ts";

/** What a provider says became of a mail. Its signature has been checked. */
export interface DeliveryReport {
  /** Our own id, when the provider echoes it. It finds a mail whose send reply is not yet stored. */
  mailId: string | null;
  providerMessageId: string | null;

  /** `bounced` is a hard bounce. A temporary failure that the provider gave up on is `failed`. */
  status: "delivered" | "bounced" | "complained" | "failed";
  reason: string | null;

  /** For a signature that does not cover the report: a value that is good for one use in two days. */
  nonce?: string;
}

class Replayed extends Error {}

const reportsPerTransaction = 50;
const maxReasonLength = 500;

/** Reports about mail that is not ours change nothing. */
export async function recordReports(context: Context, reports: DeliveryReport[]): Promise<void> {
  for (let start = 0; start < reports.length; start += reportsPerTransaction) {
    const chunk = reports.slice(start, start + reportsPerTransaction);
    const steps = await Promise.all(chunk.map((report) => stepsFor(context, report)));

    try {
      await transact(context, steps.flat());
    } catch (error) {
      if (!(error instanceof Replayed)) throw error;
    }
  }
}

async function stepsFor(context: Context, report: DeliveryReport): Promise<Step[]> {
  const { status, mailId, providerMessageId, nonce } = report;
  const reason = report.reason?.slice(0, maxReasonLength) ?? null;
  const which = mailId
    ? sql`${outbox.id} = ${mailId}`
    : sql`${outbox.providerMessageId} = ${providerMessageId}`;
  const isHarmful = status === "bounced" || status === "complained";

  return [
    ...(nonce ? spendNonce(context, await sha256(nonce)) : []),
    ...(isHarmful ? suppress(context, which, status, reason) : []),
    ...advanceMail(context, which, status, reason),
  ];
}

function spendNonce({ db, now }: Context, hash: string): Step[] {
  return [
    guard({
      holds: sql`not exists (select 1 from ${nonces} where ${nonces.hash} = ${hash})`,
      refusal: () => new Replayed(),
    }),
    db.insert(nonces).values({ hash, expiresAt: now + 2 * day }),
  ];
}

/** Only for news: a repeated report must not undo a lifted suppression. */
function suppress(
  context: Context,
  which: SQL,
  cause: "bounced" | "complained",
  reason: string | null,
): Step[] {
  const isNews = sql`${which} and ${isBefore(cause)}`;
  const suppression = { emailKey: outbox.emailKey, cause, reason, createdAt: context.now };

  return [
    sql`${insertFrom(suppressions, suppression, sql`from ${outbox} where ${isNews}`)} on conflict do nothing`,
    ...recordInvitationEvent(
      context,
      `invitation.${cause}`,
      sql`from ${outbox} cross join ${invitations} on ${invitations.id} = ${outbox.invitationId} where ${isNews}`,
      { reason: sql`${reason}` },
    ),
  ];
}
