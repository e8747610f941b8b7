import { type SQL, sql } from "drizzle-orm";
import { guard, type Rule } from "../../db/guard.ts";
import { organizations } from "../../db/schema/index.ts";
import type { Value } from "../../db/statements.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../context.ts";
import { invalidField, must, UsherError } from "../errors.ts";
import { type Permission, permissions, type Role, rank, rankOf } from "../permissions.ts";
import { type Reads, type Results, type Step, transact } from "../transact.ts";

/** What an operation asks of its caller: any valid credential, staff, or a right in the organization. */
export type Access = "anyone" | "staff" | Permission;

/** One transaction that admits the caller and then does the work. */
export function perform<R extends Reads = Record<never, never>>(
  context: CallerContext,
  access: Access,
  steps: Step[],
  reads?: R,
): Promise<Results<R>> {
  return transact(context, [...admit(context, access), ...steps], reads);
}

/** `perform` for operations that only read. Staff who act as an organization leave a trace. */
export function view<R extends Reads>(
  context: CallerContext,
  access: Access,
  reads: R,
  guards: Step[] = [],
): Promise<Results<R>> {
  const { caller } = context;
  const traced = caller.actingAs && access in permissions;

  const trace = traced
    ? recordEvent(context, {
        type: "staff.viewed",
        organizationId: caller.organizationId,
        data: { access: sql`${access}` },
      })
    : [];

  return perform(context, access, [...guards, ...trace], reads);
}

/** Throws unless the credential is valid. */
export async function authenticate(context: CallerContext): Promise<void> {
  await perform(context, "anyone", []);
}

/** Nobody grants, changes or removes a role above their own. */
export function withinCeiling({ caller }: CallerContext, role: Value<Role>): Rule {
  return must(sql`${rankOf(role)} <= ${caller.rank}`, "forbidden", "That role is above your own.");
}

export function holds({ caller }: CallerContext, permission: Permission): SQL {
  return sql`${caller.rank} >= ${rank(permissions[permission])}`;
}

export function refuseKeys({ caller }: CallerContext, action: string): void {
  if (caller.credential.kind === "key") {
    throw new UsherError("forbidden", `An API key cannot ${action}.`);
  }
}

function admit(context: CallerContext, access: Access): Step[] {
  const { caller } = context;

  return [...caller.preparation, guard(...caller.admission, ...rulesFor(context, access))];
}

function rulesFor(context: CallerContext, access: Access): Rule[] {
  const { caller } = context;

  if (access === "anyone") return [];

  if (access === "staff") {
    return [
      must(caller.isStaff, "forbidden", "Only staff can do this."),
      must(
        sql`${caller.highestRank} = ${rank("owner")}`,
        "forbidden",
        "This needs a staff key with the owner role.",
      ),
    ];
  }

  const isNamed: Rule = {
    holds: sql`${caller.organizationId} is not null`,
    refusal: () =>
      invalidField(
        "X-Organization-Id",
        "Name the organization in this header: you are in none, or in several.",
      ),
  };

  // An organization that the caller is not in looks the same as one that does not exist.
  const isVisible = sql`(select ${caller.rank} is not null from ${organizations}
    where ${organizations.id} = ${caller.organizationId} and ${organizations.deletedAt} is null)`;

  return [
    ...(caller.organizationIsImplied ? [isNamed] : []),
    must(isVisible, "not_found", "There is no such organization."),
    must(holds(context, access), "forbidden", `This needs the ${permissions[access]} role.`),
  ];
}
