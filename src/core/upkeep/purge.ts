import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import { guard } from "../../db/guard.ts";
import * as tables from "../../db/schema/index.ts";
import type { Context } from "../context.ts";
import { exitWhen, orExit } from "../exit.ts";
import { codeTables } from "../identity/codes.ts";
import { scopeBeginsWith } from "../receipts.ts";
import { day } from "../time.ts";
import { transact } from "../transact.ts";

const { events, invitations, organizations, outbox, receipts, replacedTokens, webhookDeliveries } =
  tables;

/** Long enough for any provider's last word about a mail. */
const mailRetention = 30 * day;

const organizationsAtOnce = 100;

function some(table: SQLiteTable, where: SQL, limit: number, column: SQL = sql`rowid`): SQL {
  return sql`(select ${column} from ${table} where ${where} limit ${limit})`;
}

function deleteSome(table: SQLiteTable, where: SQL, limit: number): SQL {
  return sql`delete from ${table} where rowid in ${some(table, where, limit)}`;
}

function deleteInvitations(where: SQL, limit: number): SQL[] {
  return [
    sql`delete from ${replacedTokens} where invitation_id in ${some(invitations, where, limit, sql`id`)}`,
    deleteSome(invitations, where, limit),
  ];
}

/** Deletes up to `limit` rows of each kind that have served their purpose. */
export async function purgeSpentRows(context: Context, limit: number): Promise<void> {
  const { now } = context;
  const expiring = [...codeTables, tables.sessions, tables.receipts, tables.nonces];

  await transact(context, [
    ...expiring.map((table) => deleteSome(table, sql`expires_at <= ${now}`, limit)),
    deleteSome(tables.mailBudgets, sql`resets_at <= ${now}`, limit),
    deleteSome(outbox, sql`created_at <= ${now - mailRetention} and +sweep_at is null`, limit),
  ]);
}

/** Deletes up to `limit` finished invitations, and as many events, that are past their retention. */
export async function applyRetention(context: Context, limit: number): Promise<void> {
  const { now, settings } = context;
  const eventCutoff = now - settings.EVENT_RETENTION_DAYS * day;

  // Events are in order of age, so the oldest tell whether any is due without an index on time.
  const anyIsDue = sql`(select created_at from ${events} order by seq limit 1) <= ${eventCutoff}`;
  const oldest = sql`select seq, created_at from ${events} order by seq limit iif(${anyIsDue}, ${limit}, 0)`;

  const oldEvents = sql`(select seq from (${oldest})
    where created_at <= ${eventCutoff}
      and not exists (select 1 from ${webhookDeliveries} where event_seq = seq and status = 'pending'))`;

  await transact(context, [
    ...deleteInvitations(
      sql`finished_at <= ${now - settings.INVITATION_RETENTION_DAYS * day}`,
      limit,
    ),
    sql`delete from ${webhookDeliveries} where event_seq in ${oldEvents}`,
    sql`delete from ${events} where seq in ${oldEvents}`,
  ]);
}

/**
 * Deletes up to `limit` rows of each kind that deleted organizations left behind, and the row of
 * each that then has nothing left. False when there was none.
 */
export async function purgeDeletedOrganizations(context: Context, limit: number): Promise<boolean> {
  const deleted = sql`(select ${organizations.id} from ${organizations}
    where ${organizations.deletedAt} is not null order by ${organizations.deletedAt} limit ${organizationsAtOnce})`;

  const theirs = sql`organization_id in ${deleted}`;
  const plain = [
    events,
    outbox,
    tables.mailBudgets,
    tables.inviteLinks,
    tables.apiKeys,
    tables.removals,
    tables.webhooks,
  ];

  const isEmpty = [invitations, ...plain].map(
    (table) =>
      sql`not exists (select 1 from ${table} where ${table.organizationId} = ${organizations.id})`,
  );

  const theirReceipts = sql`rowid in (select ${receipts}.rowid from ${deleted} gone cross join ${receipts}
    where ${scopeBeginsWith(sql`gone.id`)})`;

  const noneLeft = exitWhen("none left", sql`not exists ${deleted}`);

  const steps = [
    guard(noneLeft),
    ...deleteInvitations(theirs, limit),
    sql`delete from ${webhookDeliveries} where event_seq in ${some(events, theirs, limit, sql`seq`)}`,
    ...plain.map((table) => deleteSome(table, theirs, limit)),
    deleteSome(receipts, theirReceipts, limit),
    deleteSome(receipts, sql`${receipts.format} = 1 and ${theirs}`, limit),
    sql`delete from ${organizations} where ${organizations.id} in ${deleted} and ${sql.join(isEmpty, sql` and `)}`,
  ];

  return !(await orExit(transact(context, steps), noneLeft)).exit;
}
