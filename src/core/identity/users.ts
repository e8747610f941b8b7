import { type SQL, sql } from "drizzle-orm";
import { type Decoded, objectFrom } from "../../db/json.ts";
import { identities, users } from "../../db/schema/index.ts";
import { insertFrom, type Value } from "../../db/statements.ts";
import type { Address } from "../address.ts";
import type { Context } from "../context.ts";
import { newId } from "../ids.ts";
import type { Step } from "../transact.ts";
import type { JwtCredential } from "./credentials.ts";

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

/**
 * Makes the user with the token's verified address exist, and ties the subject to them. Once that
 * is so, the statements write nothing.
 *
 * When the subject's address has changed to one that nobody holds, their user moves with it, unless
 * anyone else has come to it by its address: that may have been the old mailbox's next holder.
 */
export function linkIdentity(
  context: Context,
  { issuer, subject, address, name }: JwtCredential,
): Step[] {
  const { db } = context;

  const linkedUser = sql`(select ${identities.userId} from ${identities}
    where ${identities.issuer} = ${issuer} and ${identities.subject} = ${subject})`;

  const isNewcomer = sql`${users.id} is not ${linkedUser}`;

  return [
    db
      .update(users)
      .set({ email: address.text, emailKey: address.key })
      .where(sql`${users.id} = ${linkedUser} and ${userIdOf(address.key)} is null
        and not ${users.boundToAddress}`),

    db
      .insert(users)
      .values({
        id: newId("usr"),
        email: address.text,
        emailKey: address.key,
        name,
        boundToAddress: false,
        createdAt: context.now,
      })
      .onConflictDoUpdate({
        target: users.emailKey,
        set: {
          name: sql`coalesce(${users.name}, excluded.name)`,
          boundToAddress: sql`${users.boundToAddress} or ${isNewcomer}`,
        },
        setWhere: sql`${isNewcomer} or (${users.name} is null and excluded.name is not null)`,
      }),

    db
      .insert(identities)
      .values({ issuer, subject, userId: userIdOf(address.key) })
      .onConflictDoUpdate({
        target: [identities.issuer, identities.subject],
        set: { userId: sql`excluded.user_id` },
        setWhere: sql`${identities.userId} <> excluded.user_id`,
      }),
  ];
}
