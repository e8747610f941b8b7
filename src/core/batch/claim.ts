import { type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import type { Read } from "../../db/statements.ts";
import type { Context } from "./context.ts";
import { exitWhen, orExit } from "./exit.ts";
import type { Step } from "./step.ts";
import { transact } from "./transact.ts";

/**
 * Takes a queued row for one consumer and reads it, in one transaction. Null when `claimable`
 * gives no row, which is how a repeated queue message comes to do nothing.
 */
export async function claimRow<Row>(
  context: Context,
  { claimable, take, read }: { claimable: SQL; take: Step; read: Read<Row> },
): Promise<Row | null> {
  const unclaimable = exitWhen("unclaimable", sql`not exists (select 1 ${claimable})`);
  const claim = transact(context, [guard(unclaimable), take], { row: read });
  const outcome = await orExit(claim, unclaimable);

  return outcome.exit ? null : outcome.row;
}
