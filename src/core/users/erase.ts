import { type AnyColumn, eq, type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import * as tables from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import type { Step } from "../batch/step.ts";
import { isBackedBy } from "../invitations/backers.ts";
import { finishInvitations } from "../invitations/finish.ts";
import { isLive } from "../invitations/shape.ts";
import { revokeLinks } from "../links/revoke.ts";
import { endMemberships } from "../members/end.ts";
import { recordMemberEvent } from "../members/events.ts";
import { leavesAnOwner } from "../members/rules.ts";
import { codeTables } from "../sign-in/codes.ts";
import type { Address } from "../values/address.ts";
import { must } from "../values/errors.ts";
import { emailKeyOf, erasedAddress, isPerson, userIdFor, userIdOf } from "./shape.ts";

const { events, formerAddresses, invitations, memberships, receipts, users } = tables;

export async function erasePerson(context: CallerContext, { key }: Address): Promise<void> {
  await perform(context, "staff", erase(context, userIdOf(key), sql`${key}`));
}

export async function eraseUser(context: CallerContext, reference: string): Promise<void> {
  const userId = userIdFor(reference);

  await perform(context, "app", [
    guard(isPerson(reference)),
    ...erase(context, userId, emailKeyOf(userId)),
  ]);
}

/**
 * Deletes what is stored about an address and its user, under every address that they had. Their
 * row stays, nameless, because other people's invitations and the audit log point to it.
 */
function erase(context: CallerContext, userId: SQL, key: SQL): Step[] {
  const { db, caller, now } = context;
  const theirMemberships = sql`from ${memberships} where ${memberships.userId} = ${userId}`;
  const isAboutThem = (emailKey: AnyColumn, since: Value<number>) =>
    wasTheirAddress(userId, key, emailKey, since);
  const toThem = isAboutThem(invitations.emailKey, invitations.createdAt);
  const byThem = sql`${isLive(now)} and (${userId} in (${invitations.senderId}, ${invitations.authorId})
    or ${isBackedBy(sql`(${userId})`)})`;

  const byUser = [
    tables.sessions,
    tables.identities,
    tables.apiKeys,
    tables.removals,
    formerAddresses,
  ];
  const dated = [invitations, tables.outbox, tables.suppressions];
  const undated = [...codeTables, tables.mailBudgets];
  const placeholder = erasedAddress(users.id);
  const nameless = { externalId: null, email: placeholder, emailKey: placeholder, name: null };

  return [
    guard(
      must(
        sql`${caller.emailKey} is not ${key}`,
        "forbidden",
        "Ask other staff to erase your own data.",
      ),
      must(
        sql`not exists (select 1 ${theirMemberships} and not (${leavesAnOwner.holds}))`,
        "last_owner",
        "They are the only owner of an organization. Transfer it or delete it first.",
      ),
    ),

    ...recordEvent(context, {
      type: "staff.person_erased",
      organizationId: null,
      data: { user_id: userId },
    }),
    ...finishInvitations(context, "revoked", toThem, "invitee_erased"),
    ...finishInvitations(context, "revoked", byThem, "issuer_removed"),
    ...revokeLinks(context, eq(tables.inviteLinks.creatorId, userId), "issuer_removed"),
    ...recordMemberEvent(context, "member.removed", theirMemberships),
    ...endMemberships(userId),

    // Receipts quote addresses as they were typed, so they go before the rows that tell how that was.
    sql`delete from ${receipts} where instr(lower(${receipts.record}), json_quote(${key})) or instr(${receipts.record}, ${userId})
      or exists (select 1 from ${invitations} where ${toThem} and instr(${receipts.record}, ${invitations.id}))`,
    sql`delete from ${tables.replacedTokens} where ${tables.replacedTokens.invitationId} in (select ${invitations.id} from ${invitations} where ${toThem})`,
    ...dated.map(
      (table) => sql`delete from ${table} where ${isAboutThem(table.emailKey, table.createdAt)}`,
    ),
    ...undated.map((table) => sql`delete from ${table} where ${isAboutThem(table.emailKey, now)}`),

    db
      .update(events)
      .set({
        emailKey: null,
        data: sql`json_remove(json_replace(${events.data}, '$.email', null, '$.name', null, '$.external_id', null), '$.metadata', '$.reason')`,
      })
      .where(isAboutThem(events.emailKey, events.createdAt)),

    ...byUser.map((table) => sql`delete from ${table} where ${table.userId} = ${userId}`),
    db.update(users).set(nameless).where(eq(users.mergedInto, userId)),
    db.update(users).set(nameless).where(eq(users.id, userId)),
  ];
}

/** Under an address that has a new holder, only what is from before they left it is theirs. */
function wasTheirAddress(userId: SQL, key: SQL, emailKey: AnyColumn, since: Value<number>): SQL {
  const theirs = sql`from ${formerAddresses} where ${formerAddresses.userId} = ${userId}`;

  const isTheNewHolders = sql`exists (select 1 ${theirs} and ${formerAddresses.emailKey} = ${emailKey}
    and ${formerAddresses.leftAt} < ${since} and ${userIdOf(formerAddresses.emailKey)} is not null)`;

  return sql`(${emailKey} in (select ${key} union all select ${formerAddresses.emailKey} ${theirs})
    and (${emailKey} = ${key} or not ${isTheNewHolders}))`;
}
