import { apiErrors } from "../api-errors.ts";

/** LinkForty publishes its error texts and no codes, so its clients match on the texts. */
export const errors = apiErrors({
  texts: {
    already_member: "User is already a member",
    already_invited: "Invitation already sent",
    invitation_expired: "Invitation has expired",
    member_limit_reached: "Member limit reached",
    pending_limit_reached: "Pending invitation limit reached",
    email_mismatch: "Email doesn't match",
  },
});
