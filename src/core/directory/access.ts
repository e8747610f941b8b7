import { type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { directoryUsers, invitations, memberships, removals } from "../../db/schema/index.ts";
import { updateOf } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import { isOnVerifiedDomain } from "../domains/shape.ts";
import { recordInvitationEvent } from "../invitations/events.ts";
import { finishInvitations } from "../invitations/finish.ts";
import { draftFrom, type InvitationRequest, oneDraft } from "../invitations/issue/drafts.ts";
import { rulesForOne } from "../invitations/issue/rules.ts";
import { issue } from "../invitations/issue/write.ts";
import { isLiveFor } from "../invitations/shape.ts";
import { admitDirectly } from "../members/enrol.ts";
import { setExtras } from "../members/extras.ts";
import { expel, noteRemoval } from "../members/remove.ts";
import { leavesAnOwner } from "../members/rules.ts";
import { isMember, membershipOf } from "../members/shape.ts";
import { setRole } from "../members/update.ts";
import type { Role } from "../roles/permissions.ts";
import { teamsOf } from "../teams/shape.ts";
import { ensureUser } from "../users/ensure.ts";
import { emailKeyOf, userIdOf } from "../users/shape.ts";
import { must } from "../values/errors.ts";
import { activeRecordsOf, groupsOf, nobody, personOfRecord } from "./shape.ts";
import { defaultRole } from "./tokens.ts";

// What a record does to the organization. Each function reads the record as it is stored by then,
// after a guard has found it to be the organization's own.

function aboutRecord(context: CallerContext, id: string) {
  const { caller, now } = context;
  const { organizationId } = caller;
  const record = sql`from ${directoryUsers} where ${directoryUsers.id} = ${id}`;
  const emailKey = sql<string>`(select ${directoryUsers.emailKey} ${record})`;
  const pinned = sql<string | null>`(select ${directoryUsers.userId} ${record})`;
  const presentAddress = sql`coalesce(${emailKeyOf(pinned)}, ${emailKey})`;

  return {
    emailKey,
    pinned,
    person: sql<string>`(select ${personOfRecord} ${record})`,
    role: sql<Role>`coalesce((select ${directoryUsers.role} ${record}), ${defaultRole(context)})`,
    invitation: isLiveFor(now, organizationId, emailKey),
    isVerified: isOnVerifiedDomain(organizationId, presentAddress),
  };
}

/** They are a member, or have the invitation that `admit` would send. */
export function isInAlready(context: CallerContext, id: string): SQL {
  const { person, invitation, isVerified } = aboutRecord(context, id);

  return sql`${isMember(context.caller.organizationId, person)}
    or (not ${isVerified} and exists (select 1 from ${invitations} where ${invitation}))`;
}

/** An address is only the tenant's claim, so it joins at once only on a domain that they have proved. */
export async function admit(
  context: CallerContext,
  id: string,
  request: Pick<InvitationRequest, "address" | "locale">,
): Promise<Step[]> {
  const { role, isVerified, person, pinned } = aboutRecord(context, id);
  const { draft } = await draftFrom(context, request);
  const drafts = oneDraft({ ...draft, role }, sql`(select 1 where not ${isVerified})`);

  const invitationRules = rulesForOne(context, drafts).map((rule) => ({
    ...rule,
    holds: sql`${isVerified} or (${rule.holds})`,
  }));

  return [
    ensureUser(context, request.address, sql`${isVerified} and ${pinned} is null`),
    ...admitDirectly(context, { userId: person, role, grant: {} }, isVerified),
    guard(...invitationRules),
    ...issue(context, drafts),
  ];
}

/** For someone who was in before their record was. */
export function joinGroups(context: CallerContext, id: string): Step[] {
  const { organizationId } = context.caller;
  const { person } = aboutRecord(context, id);
  const member = sql<string>`(select ${memberships.userId} ${membershipOf(organizationId, person)})`;

  const teams = sql`(select json_group_array(value) from (select value from json_each(${teamsOf(organizationId, member)})
    union select value from json_each(${groupsOf(organizationId, member)}) order by 1))`;

  return setExtras(context, member, { teams: sql`iif(${member} is null, '[]', ${teams})` });
}

/** To the member or their invitation. A directory makes no owner, and so unmakes none. */
export function giveRole(context: CallerContext, id: string, role: Role): Step[] {
  const { person, invitation } = aboutRecord(context, id);
  const membership = membershipOf(context.caller.organizationId, person);
  const outdated = sql`${invitation} and ${invitations.role} not in ('owner', ${role})`;

  return [
    ...setRole(
      context,
      sql`(select ${memberships.userId} ${membership} and ${memberships.role} <> 'owner')`,
      role,
    ),
    ...recordInvitationEvent(
      context,
      "invitation.updated",
      sql`from ${invitations} where ${outdated}`,
      { role: sql`${role}`, previous_role: invitations.role },
    ),
    sql`${updateOf(invitations, { role })} where ${outdated}`,
  ];
}

/** Removes the member and revokes the invitation, unless they have `newAddress` already. */
export function release(context: CallerContext, id: string, newAddress: string | null): Step[] {
  const { organizationId } = context.caller;
  const { person, pinned, emailKey } = aboutRecord(context, id);

  const goes = sql`${isOnlyClaim(context, id, person)} and (${person} = ${userIdOf(sql`${newAddress}`)}) is not true`;
  const leaver = sql`(select ${person} where ${goes})`;

  return [
    ...finishInvitations(
      context,
      "revoked",
      sql`${invitations.id} in (select ${invitations.id}
        from (select ${emailKey} as address where ${pinned} is null and ${goes}
          union select ${emailKeyOf(leaver)}) theirs
        cross join ${invitations} where ${isLiveFor(context.now, organizationId, sql`theirs.address`)})`,
    ),
    ...expelUnlessLastOwner(context, leaver),
  ];
}

/** As `release`. At the organization's own domain it counts as a removal even if they never came. */
export function shutOut(context: CallerContext, id: string): Step[] {
  const { emailKey, person, pinned, isVerified } = aboutRecord(context, id);

  // Elsewhere the address may be any stranger's, whom a removal would let the tenant follow.
  const applies = sql`${pinned} is null and ${isVerified} and ${isOnlyClaim(context, id, person)}`;

  return [
    ...release(context, id, null),
    ...expelUnlessLastOwner(context, secondAccount(context, id)),
    ensureUser(context, { text: emailKey, key: emailKey }, applies),
    noteRemoval(context, person, sql`where ${applies}`),
  ];
}

/** An account that took an active record's address, and left its person none, is most likely theirs too. */
function secondAccount(context: CallerContext, id: string): SQL {
  const { userId, emailKey, active } = directoryUsers;

  const holder = sql`(select ${userIdOf(emailKey)} from ${directoryUsers}
    where ${directoryUsers.id} = ${id} and ${active} and ${emailKeyOf(userId)} = ${userId})`;

  return sql`(select ${holder} where ${holder} is not null and ${isOnlyClaim(context, id, holder)})`;
}

/** After `shutOut`: whom the record stays with, if they were ever in. */
export function leaverOf(context: CallerContext, id: string): SQL<string> {
  const { person } = aboutRecord(context, id);

  return sql`coalesce((select ${removals.userId} from ${removals}
    where ${removals.organizationId} = ${context.caller.organizationId} and ${removals.userId} = ${person}), ${nobody})`;
}

function expelUnlessLastOwner(context: CallerContext, leaver: SQL): Step[] {
  const membership = membershipOf(context.caller.organizationId, leaver);

  return [
    guard(
      must(
        sql`not exists (select 1 ${membership} and not (${leavesAnOwner.holds}))`,
        "last_owner",
        "They are the organization's only owner. Make someone else an owner, then try again.",
      ),
    ),
    ...expel(context, leaver),
  ];
}

/** Someone who was deleted in the directory and made again has two records, and stays for the new one. */
function isOnlyClaim(context: CallerContext, id: string, person: SQL): SQL {
  const address = sql`coalesce(${emailKeyOf(person)}, ${aboutRecord(context, id).emailKey})`;

  return sql`not exists (select 1 from (${activeRecordsOf(context.caller.organizationId, person, address)}) where id <> ${id})`;
}
