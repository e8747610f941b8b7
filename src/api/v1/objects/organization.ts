import { z } from "@hono/zod-openapi";
import type { Member } from "../../../core/members/shape.ts";
import type { Organization, PublicOrganization } from "../../../core/organizations/shape.ts";
import type { Role } from "../../../core/roles/permissions.ts";
import { idField, localeField, planField, roleField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { emailText, jsonObject, timestamp } from "./common.ts";

const identity = {
  id: idField("org"),
  name: z.string().meta({ example: "Acme" }),
  slug: z.string().meta({ example: "acme" }),
};

export const limitSchema = z.int().nullable().meta({ description: "Null is unlimited." });

export const organizationSummarySchema = z.object(identity).openapi("OrganizationSummary");

export function presentSummary({
  id,
  name,
  slug,
}: PublicOrganization): z.input<typeof organizationSummarySchema> {
  return { id, name, slug };
}

export const organizationSchema = z
  .object({
    ...identity,
    role: roleField.optional().meta({ description: "The caller's role there." }),
    plan: planField,
    max_members: limitSchema,
    max_pending_invitations: limitSchema,
    locale: localeField,
    allowed_domains: z.array(z.string()).meta({ description: "Empty allows every domain." }),
    default_expiry_days: z.int(),
    reminder_interval_days: z.int().nullable().meta({ description: "Null means no reminders." }),
    max_reminders: z.int(),
    mail_subject: z.string().nullable(),
    mail_intro: z.string().nullable(),
    created_at: timestamp,
    updated_at: timestamp,
  })
  .openapi("Organization");

export function presentOrganization(
  organization: Organization & { role?: Role },
): z.input<typeof organizationSchema> {
  return {
    ...presentSummary(organization),
    role: organization.role,
    plan: organization.plan,
    max_members: organization.maxMembers,
    max_pending_invitations: organization.maxPending,
    locale: organization.locale,
    allowed_domains: organization.allowedDomains,
    default_expiry_days: organization.defaultExpiryDays,
    reminder_interval_days: organization.reminderIntervalDays,
    max_reminders: organization.maxReminders,
    mail_subject: organization.mailSubject,
    mail_intro: organization.mailIntro,
    created_at: formatTime(organization.createdAt),
    updated_at: formatTime(organization.updatedAt),
  };
}

const unsplitName = z
  .string()
  .nullable()
  .meta({ description: "For Factify's clients. Null, since Usher keeps a name whole." });

export const memberSchema = z
  .object({
    org_id: idField("org"),
    user_id: idField("usr"),
    email: emailText,
    display_name: z.string().nullable(),
    given_name: unsplitName,
    family_name: unsplitName,
    role: roleField,
    metadata: jsonObject
      .nullable()
      .meta({ description: "From the invitation that they accepted." }),
    joined_at: timestamp,
  })
  .openapi("Member");

export function presentMember({
  organizationId,
  user,
  role,
  metadata,
  joinedAt,
}: Member): z.input<typeof memberSchema> {
  return {
    org_id: organizationId,
    user_id: user.id,
    email: user.email,
    display_name: user.name,
    given_name: null,
    family_name: null,
    role,
    metadata,
    joined_at: formatTime(joinedAt),
  };
}
