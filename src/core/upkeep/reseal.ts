import { type SQL, sql } from "drizzle-orm";
import type { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { bare } from "../../db/names.ts";
import { invitations, inviteLinks, outbox, webhooks } from "../../db/schema/index.ts";
import { allRows } from "../../db/statements.ts";
import type { Context } from "../batch/context.ts";
import { transact } from "../batch/transact.ts";
import { isUnfinished } from "../invitations/shape.ts";

/** The sealed values that can outlive a day. Codes and receipts expire sooner by themselves. */
const sealedColumns: [SQLiteColumn, SQL][] = [
  [invitations.sealedToken, isUnfinished],
  [inviteLinks.sealedToken, sql`true`],
  [webhooks.sealedSecret, sql`true`],
  [webhooks.sealedPreviousSecret, sql`true`],
  [outbox.sealedContent, sql`${outbox.sweepAt} is not null`],
];

/** Seals up to `limit` values of each kind anew with the current key, and says how many. */
export async function reseal(context: Context, limit: number): Promise<number> {
  const { keyring } = context;
  let total = 0;

  if (keyring.olderPrefixes.length === 0) return total;

  for (const [column, isInUse] of sealedColumns) {
    const { stale } = await transact(context, [], {
      stale: allRows(
        { position: sql<number>`rowid`, sealed: sql<string>`${column}` },
        sql`from ${column.table} where ${isInUse}
          and substr(${column}, 1, instr(${column}, '.')) in ${keyring.olderPrefixes} limit ${limit}`,
      ),
    });

    if (stale.length === 0) continue;

    const changes = await Promise.all(
      stale.map(async ({ position, sealed }) => [
        position,
        sealed,
        await keyring.seal(await keyring.open(sealed)),
      ]),
    );

    await transact(context, [
      sql`update ${column.table} set ${bare(column)} = change.value ->> 2
        from json_each(${JSON.stringify(changes)}) change
        where ${column.table}.rowid = change.value ->> 0 and ${column} = change.value ->> 1`,
    ]);

    total += stale.length;
  }

  return total;
}
