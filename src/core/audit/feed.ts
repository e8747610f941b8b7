import { sql } from "drizzle-orm";
import { events } from "../../db/schema/index.ts";
import { allRows } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { view } from "../batch/perform.ts";
import type { AuditEvent } from "./list.ts";
import { eventShape } from "./list.ts";
/** Every organization's events, oldest first, for an app that has missed webhooks. */
export async function eventsAfter(
  context: CallerContext,
  sequence: number,
  size: number,
): Promise<{ items: AuditEvent[]; hasMore: boolean }> {
  const { found } = await view(context, "app", {
    found: allRows(
      eventShape,
      sql`from ${events} where ${events.seq} > ${sequence} order by ${events.seq} limit ${size + 1}`,
    ),
  });

  return { items: found.slice(0, size), hasMore: found.length > size };
}
