import { type SQL, sql } from "drizzle-orm";
import type { SQLiteTable } from "drizzle-orm/sqlite-core";
import * as tables from "../../db/schema/index.ts";
import { firstRow } from "../../db/statements.ts";
import type { Context } from "../context.ts";
import { day } from "../time.ts";
import { transact } from "../transact.ts";

const { events, invitations, organizations, outbox, replacedTokens, webhookDeliveries } = tables;

/** Long enough for any provider's last word about a mail. */
const mailRetention = 30 * day;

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
  const expiring = [tables.signInCodes, tables.sessions, tables.receipts, tables.nonces];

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

/** Deletes a chunk of what one deleted organization left behind, and at last its own row. */
export async function purgeDeletedOrganization(context: Context, limit: number): Promise<void> {
  const { deleted } = await transact(context, [], {
    deleted: firstRow(
      { id: organizations.id },
      sql`from ${organizations} where deleted_at is not null limit 1`,
    ),
  });

  if (!deleted) return;

  const its = sql`organization_id = ${deleted.id}`;
  const large = [invitations, events, tables.inviteLinks, tables.apiKeys, tables.removals];
  const isEmpty = large.map((table) => sql`not exists (select 1 from ${table} where ${its})`);

  await transact(context, [
    ...deleteInvitations(its, limit),
    sql`delete from ${webhookDeliveries} where event_seq in ${some(events, its, limit, sql`seq`)}`,
    ...[events, tables.inviteLinks, tables.apiKeys, tables.removals, tables.webhooks].map((table) =>
      deleteSome(table, its, limit),
    ),
    sql`delete from ${organizations} where id = ${deleted.id} and ${sql.join(isEmpty, sql` and `)}`,
  ]);
}
