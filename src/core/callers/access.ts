import { firstBrokenRule, type Rule } from "../../db/guard.ts";
import { theRow } from "../../db/statements.ts";
import type { Credential } from "../batch/caller.ts";
import type { CallerContext, Context } from "../batch/context.ts";
import { transact } from "../batch/transact.ts";
import { type Permission, permissions } from "../roles/permissions.ts";
import { rulebookOf } from "../roles/rulebook.ts";
import { must, UsherError } from "../values/errors.ts";
import { callerFor } from "./resolve.ts";

export async function isValid(context: Context, credential: Credential): Promise<boolean> {
  if (credential.kind === "jwt" || credential.kind === "app") return true;

  const { admission } = callerFor(context, credential, {});
  const { verdict } = await transact(context, [], {
    verdict: theRow({ broken: firstBrokenRule(admission) }),
  });

  return verdict.broken === null;
}

export function mayDo(context: CallerContext, permission: Permission): Rule {
  const { caller } = context;

  return {
    holds: rulebookOf(context, caller.organizationId).holds(caller, permission),
    refusal: () => lacking(permission),
  };
}

export function lacking(permission: Permission): UsherError {
  return new UsherError("forbidden", `This needs the ${permissions[permission]} role.`);
}

export function refuseKeys({ caller }: CallerContext, action: string): void {
  if (caller.credential.kind === "key") {
    throw new UsherError("forbidden", `An API key cannot ${action}.`);
  }
}

/** An organization's plan, limits and external id are not its own to choose. */
export function maySetTerms({ caller }: CallerContext): Rule {
  return must(
    caller.isStaff,
    "forbidden",
    "Only staff and the app can set a plan, its limits or an external id.",
  );
}
