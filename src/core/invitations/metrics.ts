import { between, eq, sql } from "drizzle-orm";
import { indexedBy } from "../../db/names.ts";
import { invitationIndexes, invitationStatuses, invitations } from "../../db/schema/index.ts";
import { allOf, allRows, theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { view } from "../batch/perform.ts";
import { invalidField } from "../values/errors.ts";
import { day, second } from "../values/time.ts";
import { currentStatus, type InvitationStatus } from "./shape.ts";

export interface Metrics {
  total: number;
  counts: Record<InvitationStatus, number>;

  /** Accepted over total, from 0 to 1. Null when there are none. */
  acceptanceRate: number | null;
  medianSecondsToAccept: number | null;

  /** By UTC day of creation, oldest first. Days with none are left out. */
  days: { date: string; sent: number; accepted: number }[];
}

/** Of the invitations that were created in the range, both ends included. */
export async function invitationMetrics(
  context: CallerContext,
  { from = 0, to = context.now + day }: { from?: number | undefined; to?: number | undefined },
): Promise<Metrics> {
  if (from > to) throw invalidField("created.after", "It must not be later than created.before.");

  const inRange = (statuses: readonly InvitationStatus[]) =>
    sql`from ${invitations} ${indexedBy(invitationIndexes.byStatus)} where ${allOf(
      eq(invitations.organizationId, context.caller.organizationId),
      sql`${invitations.status} in ${statuses}`,
      between(invitations.createdAt, from, to),
    )}`;

  const status = currentStatus(context.now);
  const date = sql<string>`date(${invitations.createdAt} / 1000, 'unixepoch')`;
  const accepted = sql`(select count(*) ${inRange(["accepted"])})`;

  const middleWaits = sql`select ${invitations.finishedAt} - ${invitations.createdAt} as wait ${inRange(["accepted"])}
    order by wait limit 2 - ${accepted} % 2 offset (${accepted} - 1) / 2`;

  const { groups, median } = await view(context, "invitations:read", {
    groups: allRows(
      { date, status, count: sql<number>`count(*)` },
      sql`${inRange(invitationStatuses)} group by ${date}, ${status} order by ${date}`,
    ),
    median: theRow({ wait: sql<number | null>`avg(wait)` }, sql`from (${middleWaits})`),
  });

  const counts = { pending: 0, accepted: 0, declined: 0, revoked: 0, expired: 0 };
  const days = new Map<string, Metrics["days"][number]>();
  let total = 0;

  for (const group of groups) {
    const entry = days.get(group.date) ?? { date: group.date, sent: 0, accepted: 0 };

    entry.sent += group.count;
    if (group.status === "accepted") entry.accepted += group.count;

    days.set(group.date, entry);
    counts[group.status] += group.count;
    total += group.count;
  }

  return {
    total,
    counts,
    acceptanceRate: total === 0 ? null : counts.accepted / total,
    medianSecondsToAccept: median.wait === null ? null : median.wait / second,
    days: [...days.values()],
  };
}
