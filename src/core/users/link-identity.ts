import { sql } from "drizzle-orm";
import { formerAddresses, identities, invitations, users } from "../../db/schema/index.ts";
import { insertFrom, onConflict } from "../../db/statements.ts";
import type { JwtCredential } from "../batch/caller.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import { finishInvitations } from "../invitations/finish.ts";
import { isLive } from "../invitations/shape.ts";
import { isMember } from "../members/shape.ts";
import { newId } from "../values/ids.ts";
import { userIdOf } from "./shape.ts";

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
  const { db, now } = context;

  const linkedUser = sql`(select ${identities.userId} from ${identities}
    where ${identities.issuer} = ${issuer} and ${identities.subject} = ${subject})`;

  const isNewcomer = sql`${users.id} is not ${linkedUser}`;
  const moves = sql`${users.id} = ${linkedUser} and ${userIdOf(address.key)} is null and not ${users.boundToAddress}`;
  const former = { userId: users.id, emailKey: users.emailKey, leftAt: now };

  const isNeedless = sql`${invitations.emailKey} = ${address.key} and ${isLive(now)}
    and ${isMember(invitations.organizationId, userIdOf(address.key))}`;

  const takesName = sql`${name} is not null and iif(${users.nameSource} = 'login', ${users.name} is not ${name},
    ${users.name} is null or (${users.nameSource} is null and ${users.name} = ${name}))`;

  return [
    sql`${insertFrom(formerAddresses, former, sql`from ${users} where ${moves}`)}
      ${onConflict(formerAddresses, [formerAddresses.userId, formerAddresses.emailKey], () => ({ leftAt: now }))}`,
    db.update(users).set({ email: address.text, emailKey: address.key }).where(moves),
    ...finishInvitations(context, "revoked", isNeedless, "already_member"),

    db
      .insert(users)
      .values({
        id: newId("usr"),
        email: address.text,
        emailKey: address.key,
        boundToAddress: false,
        createdAt: now,
      })
      .onConflictDoUpdate({
        target: users.emailKey,
        set: { boundToAddress: true },
        setWhere: isNewcomer,
      }),
    db
      .update(users)
      .set({ name, nameSource: "login" })
      .where(sql`${users.emailKey} = ${address.key} and ${takesName}`),

    db
      .insert(identities)
      .values({ issuer, subject, userId: userIdOf(address.key) })
      .onConflictDoUpdate({
        target: [identities.issuer, identities.subject],
        set: { userId: userIdOf(address.key) },
        setWhere: sql`${identities.userId} <> ${userIdOf(address.key)}`,
      }),
  ];
}
