/** The events that webhook endpoints hear about. */
export const webhookEventTypes = [
  "invitation.created",
  "invitation.resent",
  "invitation.accepted",
  "invitation.declined",
  "invitation.revoked",
  "invitation.expired",
  "invitation.bounced",
  "member.added",
  "member.role_changed",
  "member.removed",
] as const;

export const eventTypes = [
  ...webhookEventTypes,
  "invitation.updated",
  "invitation.reminded",
  "invitation.complained",
  "invitation.discarded",
  "organization.created",
  "organization.updated",
  "organization.deleted",
  "api_key.created",
  "api_key.revoked",
  "invite_link.created",
  "invite_link.revoked",
  "webhook.created",
  "webhook.updated",
  "webhook.deleted",
  "webhook.secret_rotated",
  "webhook.replayed",
  "staff.viewed",
  "staff.suppression_lifted",
  "staff.mail_retried",
  "staff.person_erased",
] as const;

export type EventType = (typeof eventTypes)[number];
