import { type SQL, sql } from "drizzle-orm";
import { users } from "../../db/schema/index.ts";
import { insertFrom, type Value } from "../../db/statements.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import type { Address } from "../values/address.ts";
import { newId } from "../values/ids.ts";

/** The user for whoever reads this mailbox. */
export function ensureUser(
  context: Context,
  address: Record<keyof Address, Value<string>>,
  onlyIf: SQL = sql`true`,
): Step {
  const user = {
    id: newId("usr"),
    email: address.text,
    emailKey: address.key,
    createdAt: context.now,
  };

  return sql`${insertFrom(users, user, sql`where ${onlyIf}`)} on conflict do nothing`;
}
