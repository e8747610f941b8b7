import { type SQL, sql } from "drizzle-orm";
import { type Decoded, objectFrom } from "../../db/json.ts";
import { users } from "../../db/schema/index.ts";
import { insertFrom, type Value } from "../../db/statements.ts";
import type { Address } from "../address.ts";
import type { Context } from "../context.ts";
import { newId } from "../ids.ts";
import type { Step } from "../transact.ts";

const userShape = { id: users.id, email: users.email, name: users.name };

export type User = Decoded<typeof userShape>;

export function displayName(user: Pick<User, "name" | "email">): string {
  return user.name ?? user.email;
}

export function userOrNull(id: Value<string>): SQL<User | null> {
  return objectFrom(userShape, sql`from ${users} where ${users.id} = ${id}`);
}

/** For an id that a foreign key vouches for. */
export function userWithId(id: Value<string>): SQL<User> {
  return sql`${userOrNull(id)}`;
}

export function userIdOf(emailKey: Value<string>): SQL<string> {
  return sql`(select known.id from ${users} known where known.email_key = ${emailKey})`;
}

/** The user for whoever reads this mailbox. */
export function ensureUser(context: Context, address: Address, onlyIf: SQL = sql`true`): Step {
  const user = {
    id: newId("usr"),
    email: address.text,
    emailKey: address.key,
    createdAt: context.now,
  };

  return sql`${insertFrom(users, user, sql`where ${onlyIf}`)} 
    on conflict (email_key) do update set bound_to_address = true where not bound_to_address`;
}
