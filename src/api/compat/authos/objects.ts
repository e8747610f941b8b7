import { z } from "@hono/zod-openapi";
import type { Invitation } from "../../../core/invitations/shape.ts";
import { idField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { jsonReply } from "../../operation.ts";
import { emailText, timestamp } from "../../v1/objects/common.ts";
import { asOneOfThree, opaqueId, threeRoles } from "../fields.ts";

export const inOrganization = z.object({ slug: opaqueId("acme") });

/** The SDK throws on an empty reply, so "no result" is JSON's null. */
export function nullReply(description: string) {
  return { 200: jsonReply(description, z.null()) };
}

// AuthOS's prose and its types name the organization and the inviter differently. Both are sent.
export const invitationSchema = z
  .object({
    id: idField("inv"),
    org_id: idField("org"),
    organization_id: idField("org"),
    inviter_user_id: idField("usr"),
    inviter_id: idField("usr"),
    invitee_email: emailText,
    role: threeRoles,
    status: z.enum(["pending", "accepted", "declined", "expired", "cancelled"]),
    expires_at: timestamp,
    created_at: timestamp,
  })
  .openapi("Invitation");

export function presentInvitation(invitation: Invitation): z.input<typeof invitationSchema> {
  const { organizationId, sender, status } = invitation;

  return {
    id: invitation.id,
    org_id: organizationId,
    organization_id: organizationId,
    inviter_user_id: sender.id,
    inviter_id: sender.id,
    invitee_email: invitation.email,
    role: asOneOfThree(invitation.role),
    status: status === "revoked" ? "cancelled" : status,
    expires_at: formatTime(invitation.expiresAt),
    created_at: formatTime(invitation.createdAt),
  };
}
