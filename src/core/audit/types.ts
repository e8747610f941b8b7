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
  "member.updated",
  "member.removed",
  "organization.created",
  "organization.updated",
  "organization.deleted",
  "user.updated",
] as const;

export const eventTypes = [
  ...webhookEventTypes,
  "invitation.updated",
  "invitation.reminded",
  "invitation.complained",
  "invitation.discarded",
  "organization.imported",
  "organization.purged",
  "api_key.created",
  "api_key.revoked",
  "invite_link.created",
  "invite_link.revoked",
  "webhook.created",
  "webhook.updated",
  "webhook.deleted",
  "webhook.secret_rotated",
  "webhook.replayed",
  "audit_log.emptied",
  "staff.viewed",
  "staff.suppression_lifted",
  "staff.mail_retried",
  "staff.person_erased",
] as const;

export type EventType = (typeof eventTypes)[number];
