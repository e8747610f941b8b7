import { z } from "@hono/zod-openapi";
import type { Invitation } from "../../../core/invitations/shape.ts";
import type { PublicOrganization } from "../../../core/organizations/shape.ts";
import { idField, roleField, statusField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { emailText, timestamp } from "../../v1/objects/common.ts";
import { opaqueIdOf } from "../fields.ts";

export const inOrganization = z.object({ organization_id: opaqueIdOf("org") });

/** LinkForty has no status for a cancelled invitation: it is gone. */
export const shownStatus = statusField.exclude(["revoked"]);

export const invitationFields = {
  id: idField("inv"),
  email: emailText,
  role: roleField,
  status: shownStatus,
  expires_at: timestamp,
  created_at: timestamp,
};

export function presentInvitation(invitation: Invitation) {
  return {
    id: invitation.id,
    email: invitation.email,
    role: invitation.role,
    status: shownStatus.parse(invitation.status),
    expires_at: formatTime(invitation.expiresAt),
    created_at: formatTime(invitation.createdAt),
  };
}

export const organizationSchema = z
  .object({ id: idField("org"), name: z.string(), slug: z.string() })
  .openapi("Organization");

export function presentOrganization({
  id,
  name,
  slug,
}: PublicOrganization): z.input<typeof organizationSchema> {
  return { id, name, slug };
}

export const messageSchema = z.object({ message: z.string() });
