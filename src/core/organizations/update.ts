import { eq, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { organizations } from "../../db/schema/index.ts";
import type { Locale } from "../../locales/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import { perform } from "../batch/perform.ts";
import { rescheduleReminders } from "../invitations/remind.ts";
import type { Permission } from "../roles/permissions.ts";
import { must } from "../values/errors.ts";
import { type CurrentOrganization, currentOrganization } from "./read.ts";
import type { Plan } from "./seats.ts";

/** What is left undefined stays as it is. */
export interface OrganizationChanges {
  name?: string | undefined;
  locale?: Locale | undefined;
  allowedDomains?: string[] | undefined;
  defaultExpiryDays?: number | undefined;
  reminderIntervalDays?: number | null | undefined;
  maxReminders?: number | undefined;
  mailSubject?: string | null | undefined;
  mailIntro?: string | null | undefined;

  // For staff only.
  plan?: Plan | undefined;
  maxMembersOverride?: number | null | undefined;
  maxPendingOverride?: number | null | undefined;
}

export function configureOrganization(
  context: CallerContext,
  changes: OrganizationChanges,
): Promise<CurrentOrganization> {
  return update(context, "organization:configure", changes);
}

export function renameOrganization(
  context: CallerContext,
  name: string | undefined,
): Promise<CurrentOrganization> {
  return update(context, "organization:rename", { name });
}

async function update(
  context: CallerContext,
  permission: Permission,
  changes: OrganizationChanges,
): Promise<CurrentOrganization> {
  const { db, caller, now } = context;
  const touches = (...names: (keyof OrganizationChanges)[]) =>
    names.some((name) => changes[name] !== undefined);

  const staffOnly = guard(
    must(caller.isStaff, "forbidden", "Only staff can change a plan or its limits."),
  );

  const { organization } = await perform(
    context,
    permission,
    [
      ...(touches("plan", "maxMembersOverride", "maxPendingOverride") ? [staffOnly] : []),
      db
        .update(organizations)
        .set({ ...changes, updatedAt: now })
        .where(eq(organizations.id, caller.organizationId)),
      ...(touches("reminderIntervalDays", "maxReminders") ? [rescheduleReminders(context)] : []),
      ...recordEvent(context, {
        type: "organization.updated",
        organizationId: caller.organizationId,
        data: { changes: sql`json(${inSnakeCase(changes)})` },
      }),
    ],
    { organization: currentOrganization(context) },
  );

  return organization;
}

function inSnakeCase(changes: OrganizationChanges): string {
  const entries = Object.entries(changes).map(([name, value]) => [
    name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    value,
  ]);

  return JSON.stringify(Object.fromEntries(entries));
}
