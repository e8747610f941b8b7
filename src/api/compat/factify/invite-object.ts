import { z } from "@hono/zod-openapi";
import type { Invitation, InvitationStatus } from "../../../core/invitations/shape.ts";
import { idField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { jsonReply } from "../../operation.ts";
import { emailText, timestamp } from "../../v1/objects/common.ts";
import { presentUser, userSchema } from "./objects.ts";

/** What each value of the `status` filter stands for. Old SDKs send the long spellings. */
const meanings = {
  pending: ["pending"],
  accepted: ["accepted"],
  expired: ["expired"],
  revoked: ["revoked", "declined"],
  ORGANIZATION_INVITE_STATUS_PENDING: ["pending"],
  ORGANIZATION_INVITE_STATUS_ACCEPTED: ["accepted"],
  ORGANIZATION_INVITE_STATUS_EXPIRED: ["expired"],
  ORGANIZATION_INVITE_STATUS_REVOKED: ["revoked", "declined"],
  ORGANIZATION_INVITE_STATUS_UNSPECIFIED: [],
} satisfies Record<string, InvitationStatus[]>;

type Spelling = keyof typeof meanings;

export const statusSpelling = z.enum(Object.keys(meanings) as [Spelling, ...Spelling[]]);

export function statusesMeant(spellings: Spelling[] = []): InvitationStatus[] {
  return spellings.flatMap((spelling) => meanings[spelling]);
}

export const inviteSchema = z
  .object({
    id: idField("inv"),
    organization_id: idField("org"),
    email: emailText,
    status: z
      .enum(["pending", "accepted", "expired", "revoked"])
      .meta({ description: "A declined invitation shows as revoked." }),
    sender: userSchema,
    message: z.string().optional(),
    created_at: timestamp,
    expires_at: timestamp,
    accepted_at: timestamp.nullable(),
    accepted_by: z.union([userSchema, z.null()]),
  })
  .openapi("Invite");

export function presentInvite(invitation: Invitation): z.input<typeof inviteSchema> {
  const { status, finishedAt, finishedBy } = invitation;
  const isAccepted = status === "accepted";

  return {
    id: invitation.id,
    organization_id: invitation.organizationId,
    email: invitation.email,
    status: status === "declined" ? "revoked" : status,
    sender: presentUser(invitation.sender),
    message: invitation.message ?? undefined,
    created_at: formatTime(invitation.createdAt),
    expires_at: formatTime(invitation.expiresAt),
    accepted_at: isAccepted ? formatTime(finishedAt) : null,
    accepted_by: isAccepted && finishedBy ? presentUser(finishedBy) : null,
  };
}

export const inviteReply = {
  200: jsonReply("The invitation.", z.object({ invite: inviteSchema })),
};
