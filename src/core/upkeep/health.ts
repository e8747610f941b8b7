import { sql } from "drizzle-orm";
import { organizations } from "../../db/schema/index.ts";
import type { Context } from "../context.ts";
import { transact } from "../transact.ts";

/** Throws unless the database answers and has its tables. */
export async function checkHealth(context: Context): Promise<void> {
  await transact(context, [sql`select 1 from ${organizations} limit 1`]);
}
