import { sql } from "drizzle-orm";
import { indexedBy } from "../../db/names.ts";
import { invitationIndexes, invitations } from "../../db/schema/index.ts";
import { beforehand, rowCount } from "../../db/statements.ts";
import type { Context } from "../batch/context.ts";
import { transact } from "../batch/transact.ts";
import { finishInvitations } from "./finish.ts";
import { hasLapsed } from "./shape.ts";

/** Marks up to `limit` lapsed invitations, and says how many it marked. */
export async function expireInvitations(context: Context, limit: number): Promise<number> {
  const oldest = sql`(select rowid from ${invitations} ${indexedBy(invitationIndexes.due)}
    where ${hasLapsed(context.now)} order by ${invitations.expiresAt}, rowid limit ${limit})`;

  const steps = finishInvitations(context, "expired", sql`${invitations}.rowid in ${oldest}`);
  const { marked } = await transact(context, steps, {
    marked: beforehand(rowCount(sql`from ${oldest}`)),
  });

  return marked;
}
