import { type AnyColumn, eq, type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import * as tables from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import { isBackedBy } from "../invitations/backers.ts";
import { finishInvitations } from "../invitations/finish.ts";
import { isLive } from "../invitations/shape.ts";
import { revokeLinks } from "../links/revoke.ts";
import { recordMemberEvent } from "../members/events.ts";
import { leavesAnOwner } from "../members/rules.ts";
import { codeTables } from "../sign-in/codes.ts";
import type { Address } from "../values/address.ts";
import { must } from "../values/errors.ts";
import { userIdOf } from "./shape.ts";

const { events, formerAddresses, invitations, memberships, organizations, receipts, users } =
  tables;

/**
 * Deletes what is stored about an address and its user, under every address that they had. Their user row stays, nameless, because other people's
 * invitations and the audit log point to it.
 */
export async function erasePerson(context: CallerContext, { key }: Address): Promise<void> {
  const { db, caller, now } = context;
  const userId = userIdOf(key);
  const theirMemberships = sql`from ${memberships} where ${memberships.userId} = ${userId}`;
  const isAboutThem = (emailKey: AnyColumn, since: Value<number>) =>
    wasTheirAddress(key, emailKey, since);
  const toThem = isAboutThem(invitations.emailKey, invitations.createdAt);
  const byThem = sql`${isLive(now)} and (${userId} in (${invitations.senderId}, ${invitations.authorId})
    or ${isBackedBy(sql`(${userId})`)})`;

  const byUser = [
    tables.sessions,
    tables.identities,
    tables.apiKeys,
    tables.removals,
    memberships,
    formerAddresses,
  ];
  const dated = [invitations, tables.outbox, tables.suppressions];
  const undated = [...codeTables, tables.mailBudgets];
  const placeholder = sql`${users.id} || '@erased.invalid'`;

  await perform(context, "staff", [
    guard(
      must(
        sql`${caller.emailKey} <> ${key}`,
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

    db
      .update(organizations)
      .set({ memberCount: sql`${organizations.memberCount} - 1` })
      .where(
        sql`${organizations.id} in (select ${memberships.organizationId} ${theirMemberships})`,
      ),

    // Receipts quote addresses as they were typed, so they go before the rows that tell how that was.
    sql`delete from ${receipts} where instr(lower(${receipts.record}), ${JSON.stringify(key)}) or instr(${receipts.record}, ${userId})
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
        data: sql`json_remove(json_replace(${events.data}, '$.email', null), '$.metadata', '$.reason')`,
      })
      .where(isAboutThem(events.emailKey, events.createdAt)),

    ...byUser.map((table) => sql`delete from ${table} where ${table.userId} = ${userId}`),
    db
      .update(users)
      .set({ email: placeholder, emailKey: placeholder, name: null })
      .where(eq(users.emailKey, key)),
  ]);
}

/** Under an address that has a new holder, only what is from before they left it is theirs. */
function wasTheirAddress(key: string, emailKey: AnyColumn, since: Value<number>): SQL {
  const theirs = sql`from ${formerAddresses} where ${formerAddresses.userId} = ${userIdOf(key)}`;

  const isTheNewHolders = sql`exists (select 1 ${theirs} and ${formerAddresses.emailKey} = ${emailKey}
    and ${formerAddresses.leftAt} < ${since} and ${userIdOf(formerAddresses.emailKey)} is not null)`;

  return sql`(${emailKey} in (select ${key} union all select ${formerAddresses.emailKey} ${theirs})
    and (${emailKey} = ${key} or not ${isTheNewHolders}))`;
}
