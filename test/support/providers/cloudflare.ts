import { addressIn, diagnostic, isDead, isVerified } from "./bytes.ts";

const error = (code, message = "Refused.") => Object.assign(new Error(message), { code });

const events = {
  delivered: ["delivered"],
  delayed: ["deferred"],
  hardBounce: ["bounced", { bounce: { type: "hard", reason: diagnostic } }],
  softBounce: ["bounced", { bounce: { type: "soft", reason: "452 Mailbox full" } }],
  complaint: ["complained"],
};

export const cloudflare = {
  name: "cloudflare",
  settings: {},

  down: () => error("E_INTERNAL_SERVER_ERROR"),
  throttled: () => error("E_RATE_LIMIT_EXCEEDED"),
  accepted: (id) => ({ messageId: `<${id}>` }),
  invalid: (message) => error("E_VALIDATION_ERROR", message),
  hardBounce: (reason) => ["bounced", { bounce: { type: "hard", reason } }],

  read({ from, to, replyTo, subject, text, html, headers }) {
    const sender = from?.email ? `"${from.name}" <${from.email}>` : from;

    if (!from || !to || !subject || !(text || html)) return error("E_FIELD_MISSING");
    if (!addressIn(sender) || !addressIn(to) || replyTo === null)
      return error("E_VALIDATION_ERROR");
    if (subject.length > 998) return error("E_VALIDATION_ERROR");
    if (!isVerified(sender)) return error("E_SENDER_NOT_VERIFIED");
    if (isDead(to)) return error("E_RECIPIENT_SUPPRESSED");

    return { from: sender, to, replyTo, subject, text, html, headers };
  },

  /** The body of a queue message. */
  event(kind, { id, to }) {
    const [type, extra] = events[kind] ?? kind;

    return {
      type: `cf.email.sending.message.${type}`,
      payload: { eventId: crypto.randomUUID(), messageId: id, recipient: to, ...extra },
    };
  },
};
