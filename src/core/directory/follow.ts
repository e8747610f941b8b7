import { type SQL, sql } from "drizzle-orm";
import { directoryUsers, memberships, removals } from "../../db/schema/index.ts";
import { updateOf } from "../../db/statements.ts";
import type { Step } from "../batch/step.ts";
import { isMember } from "../members/shape.ts";
import { emailKeyOf, userIdOf } from "../users/shape.ts";
import { leaveGroups } from "./group-members.ts";
import { nobody, personOfRecord } from "./shape.ts";

// What becomes of a directory's records when something happens to the person.

/** For users who are about to leave their address: a record stays with whoever came in through it. */
export function pinRecords(emailKeys: SQL): Step {
  const holder = userIdOf(directoryUsers.emailKey);

  const isIn = (table: typeof memberships | typeof removals) => sql`exists (select 1 from ${table}
    where ${table.userId} = ${holder} and ${table.organizationId} = ${directoryUsers.organizationId})`;

  return sql`${updateOf(directoryUsers, { userId: holder })}
    where ${directoryUsers.emailKey} in ${emailKeys} and +${directoryUsers.userId} is null
      and (${isIn(memberships)} or ${isIn(removals)})`;
}

export function handOverRecords(from: SQL, into: SQL): Step[] {
  return [
    pinRecords(sql`(${emailKeyOf(from)})`),
    sql`${updateOf(directoryUsers, { userId: into })} where ${directoryUsers.userId} = ${from}`,
  ];
}

/**
 * Like a user's, the row stays, nameless: its directory still holds the id. `byAddress` finds
 * further ones, which are spared if they are another person's. It runs once the memberships have ended.
 */
export function eraseRecords(now: number, userId: SQL, byAddress: SQL[]): Step[] {
  const { id, organizationId } = directoryUsers;

  const isNobodys = sql`coalesce(+${directoryUsers.userId}, ${nobody}) = ${nobody}
    and not ${isMember(organizationId, personOfRecord)}`;

  const conditions = [
    sql`${directoryUsers.userId} = ${userId}`,
    ...byAddress.map((condition) => sql`${condition} and ${isNobodys}`),
  ];

  const theirs = sql.join(
    conditions.map((condition) => sql`select ${id} from ${directoryUsers} where ${condition}`),
    sql` union all `,
  );

  return [
    ...leaveGroups(now, theirs),
    sql`${updateOf(directoryUsers, {
      nameKey: id,
      externalId: null,
      emailKey: null,
      userId: null,
      role: null,
      active: false,
      attributes: sql`json_object('userName', ${id})`,
      version: sql`${directoryUsers.version} + 1`,
      updatedAt: now,
    })} where ${id} in (${theirs})`,
  ];
}
