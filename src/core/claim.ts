import type { SQL } from "drizzle-orm";
import { guardRow } from "../db/guard.ts";
import type { Read } from "../db/statements.ts";
import type { Context } from "./context.ts";
import { type Step, transact } from "./transact.ts";

class NotClaimable extends Error {}

/**
 * Takes a queued row for one consumer and reads it, in one transaction. Null when `claimable`
 * gives no row, which is how a repeated queue message comes to do nothing.
 */
export async function claimRow<Row>(
  context: Context,
  { claimable, take, read }: { claimable: SQL; take: Step; read: Read<Row> },
): Promise<Row | null> {
  try {
    const steps = [guardRow(claimable, () => new NotClaimable()), take];

    return (await transact(context, steps, { row: read })).row;
  } catch (error) {
    if (error instanceof NotClaimable) return null;
    throw error;
  }
}
