import { sql } from "drizzle-orm";
import { guard, type Rule } from "../../db/guard.ts";
import { events, organizations } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import { mayDo } from "../callers/access.ts";
import { isDisabled } from "../roles/catalogue.ts";
import { type Permission, permissions, rank } from "../roles/permissions.ts";
import { ensureAppUser } from "../users/app.ts";
import { invalidField, must, provided } from "../values/errors.ts";
import type { CallerContext } from "./context.ts";
import { exitWhen, orExit } from "./exit.ts";
import type { Step } from "./step.ts";
import { type Reads, type Results, transact } from "./transact.ts";

/** What an operation asks of its caller: to be of some kind, or to have a right in the organization. */
export type Access = "anyone" | "person" | "staff" | "app" | Permission;

/** One transaction that admits the caller and then does the work. */
export function perform<R extends Reads = Record<never, never>>(
  context: CallerContext,
  access: Access,
  steps: Step[],
  reads?: R,
): Promise<Results<R>> {
  const writes = steps.some((step) => !("rules" in step));
  const actor = context.caller.isApp && writes ? [ensureAppUser()] : [];

  return asAdmitted(context, access, [...actor, ...steps, ...trace(context, access)], reads);
}

/** `perform` for operations that only read. */
export function view<R extends Reads>(
  context: CallerContext,
  access: Access,
  reads: R,
  guards: Step[] = [],
): Promise<Results<R>> {
  return perform(context, access, guards, reads);
}

/** Throws unless the caller has this access. It leaves no trace, so it only ever prepares a `perform`. */
export function authorize<R extends Reads = Record<never, never>>(
  context: CallerContext,
  access: Access,
  reads?: R,
): Promise<Results<R>> {
  return asAdmitted(context, access, [], reads);
}

async function asAdmitted<R extends Reads>(
  context: CallerContext,
  access: Access,
  steps: Step[],
  reads?: R,
): Promise<Results<R>> {
  const { caller, ...plain } = context;
  const { arrival } = caller;
  const rules = [...caller.admission, ...rulesFor(context, access)];

  if (arrival) {
    const behind = exitWhen("behind", arrival.isBehind);
    const attempt = transact(context, [...arrival.steps, guard(behind, ...rules), ...steps], reads);
    const outcome = await orExit(attempt, behind);

    if (!outcome.exit) return outcome;

    // By itself, so that a new address is kept even when the operation is refused.
    await transact(plain, arrival.catchUp());
  }

  return transact(context, [guard(...rules), ...steps], reads);
}

/** Staff who act as an organization leave an event with each request: what they changed, or this. */
function trace(context: CallerContext, access: Access): Step[] {
  const { caller, requestId } = context;
  if (!caller.actingAs || !(access in permissions)) return [];

  // A page makes several trips, and other requests' events can fall between them.
  const recent = sql`select ${events.requestId} from ${events}
    where ${events.organizationId} = ${caller.organizationId} order by ${events.seq} desc limit 50`;

  return recordEvent(context, {
    type: "staff.viewed",
    organizationId: organizations.id,
    data: { access: sql`${access}` },
    from: sql`from ${organizations} where ${organizations.id} = ${caller.organizationId}
      and ${organizations.deletedAt} is null and ${requestId} not in (${recent})`,
  });
}

function rulesFor(context: CallerContext, access: Access): Rule[] {
  const { caller } = context;

  if (access === "anyone") return [];

  if (access === "person")
    return [provided(!caller.isApp, "forbidden", "This is for a person. Name one in X-User-Id.")];

  if (access === "app")
    return [provided(caller.isApp, "forbidden", "This needs an app key, with no X-User-Id.")];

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
        caller.isApp
          ? "Name the organization in this header."
          : "Name the organization in this header: you are in none, or in several.",
      ),
  };

  // An organization that the caller is not in looks the same as one that does not exist.
  const isVisible = sql`(select ${caller.rank} is not null from ${organizations}
    where ${organizations.id} = ${caller.organizationId} and ${organizations.deletedAt} is null)`;

  return [
    ...(caller.organizationIsImplied ? [isNamed] : []),
    must(isVisible, "not_found", "There is no such organization."),
    ...(isDisabled(context.settings, access)
      ? [provided(caller.isOutsider, "forbidden", "This feature is turned off.")]
      : []),
    mayDo(context, access),
  ];
}
