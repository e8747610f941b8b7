import { type SQL, sql } from "drizzle-orm";
import { type Decoded, objectFrom } from "../../db/json.ts";
import { aliasOf } from "../../db/names.ts";
import { users } from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";

const userShape = { id: users.id, email: users.email, name: users.name };

const known = aliasOf(users, "known");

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
  return sql`(select ${known.id} from ${known.source} where ${known.emailKey} = ${emailKey})`;
}
