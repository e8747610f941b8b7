import { sql } from "drizzle-orm";
import { type Decoded, objectFrom } from "../../db/json.ts";
import { organizations, outbox } from "../../db/schema/index.ts";
import { beforehand, rowCount } from "../../db/statements.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { perform, view } from "../batch/perform.ts";
import { claimDuration } from "../batch/schedule.ts";

const mailShape = {
  id: outbox.id,
  kind: outbox.kind,
  email: outbox.emailKey,
  organization: objectFrom(
    { id: organizations.id, name: organizations.name },
    sql`from ${organizations} where ${organizations.id} = ${outbox.organizationId}`,
  ),
  invitationId: outbox.invitationId,
  status: outbox.status,
  reason: outbox.reason,
  detail: outbox.detail,
  attempts: outbox.attempts,
  dueAt: outbox.dueAt,
  createdAt: outbox.createdAt,
};

export type TroubledMail = Decoded<typeof mailShape>;

const troubles = {
  held: sql`${outbox.sweepAt} is not null and ${outbox.reason} is not null`,
  failed: sql`${outbox.status} in ('failed', 'bounced', 'complained')`,
};

/** Held mail is still queued after a try that went wrong. Failed mail will not be tried again. */
export async function listTroubledMail(
  context: CallerContext,
  trouble: keyof typeof troubles,
  request: PageRequest,
): Promise<Page<TroubledMail>> {
  const keyset = { time: outbox.createdAt, id: outbox.id };

  const { page } = await view(context, "staff", {
    page: pageOf(request, {
      shape: mailShape,
      keyset,
      from: sql`from ${outbox}`,
      where: troubles[trouble],
    }),
  });

  return page;
}

/** Has the next sweep queue held mail without waiting out its backoff. Says how many were brought forward. */
export async function retryHeldMail(context: CallerContext): Promise<number> {
  const { db, now } = context;

  // A row that is due sooner than this may be in a consumer's hands right now.
  const isWaiting = sql`${troubles.held} and ${outbox.dueAt} > ${now + claimDuration}`;

  const { retried } = await perform(
    context,
    "staff",
    [
      ...recordEvent(context, { type: "staff.mail_retried", organizationId: null, data: {} }),
      db.update(outbox).set({ dueAt: now, sweepAt: now }).where(isWaiting),
    ],
    { retried: beforehand(rowCount(sql`from ${outbox} where ${isWaiting}`)) },
  );

  return retried;
}
