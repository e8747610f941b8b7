import { addressIn, base64, diagnostic, hmac, isDead, isVerified, unixNow, utf8 } from "./bytes.ts";

const signingKey = utf8("the-signing-key-of-the-stand-in");

const error = (statusCode, name, headers, message = "Refused.") =>
  Response.json({ statusCode, name, message }, { status: statusCode, headers });

const events = {
  delivered: ["email.delivered"],
  delayed: ["email.delivery_delayed"],
  hardBounce: ["email.bounced", { bounce: { type: "Permanent", message: diagnostic } }],
  softBounce: ["email.bounced", { bounce: { type: "Transient", message: "452 Mailbox full" } }],
  complaint: ["email.complained"],
};

export const resend = {
  name: "resend",
  endpoint: "https://api.resend.com/emails",
  keySetting: "RESEND_API_KEY",
  eventSetting: "RESEND_WEBHOOK_SECRET",
  settings: { RESEND_API_KEY: "re_key", RESEND_WEBHOOK_SECRET: `whsec_${base64(signingKey)}` },

  down: () => error(500, "internal_server_error"),
  throttled: (seconds) => error(429, "rate_limit_exceeded", { "Retry-After": String(seconds) }),
  accepted: (id) => Response.json({ id }),
  invalid: (message) => error(400, "validation_error", {}, message),

  hardBounce: (reply) => [
    "email.bounced",
    { bounce: { type: "Permanent", subType: "General", message: reply, diagnosticCode: [reply] } },
  ],

  async read(request, inbox) {
    const { headers } = request;
    const raw = await request.text();
    const key = headers.get("Idempotency-Key");

    if (!headers.has("User-Agent")) return new Response("error code: 1010", { status: 403 });
    if (!headers.has("Authorization")) return error(401, "missing_api_key");
    if (headers.get("Authorization") !== "Bearer re_key") return error(403, "invalid_api_key");
    if (headers.get("Content-Type") !== "application/json") return error(400, "validation_error");
    if (key !== null && !/^.{1,256}$/.test(key)) return error(400, "invalid_idempotency_key");

    const first = inbox.find((mail) => key && mail.key === key);
    if (first)
      return first.raw === raw ? this.accepted(first.id) : error(409, "invalid_idempotent_request");

    const { from, to, subject, html, text, reply_to, tags = [], ...options } = JSON.parse(raw);
    const [recipient] = [to].flat();
    const isTag = ({ name, value }) => [name, value].every((part) => /^[\w-]{1,256}$/.test(part));

    if (!from || !subject || !(html || text)) return error(422, "missing_required_field");
    if (!addressIn(from)) return error(422, "invalid_from_address");
    if (!isVerified(from)) return error(403, "validation_error");
    if (/[\r\n]/.test(subject) || !tags.every(isTag)) return error(422, "validation_error");
    if (!addressIn(recipient) || isDead(recipient))
      return error(422, "validation_error", {}, "Invalid `to` field.");

    const metadata = Object.fromEntries(tags.map(({ name, value }) => [name, value]));

    return {
      from,
      to: recipient,
      replyTo: reply_to,
      subject,
      html,
      text,
      headers: options.headers,
      metadata,
      key,
      raw,
    };
  },

  async event(kind, { id, to, metadata }, { forged } = {}) {
    const [type, extra] = events[kind] ?? kind;
    const body = JSON.stringify({
      type,
      data: { email_id: id, to: [to], tags: metadata, ...extra },
    });

    const eventId = `msg_${crypto.randomUUID()}`;
    const timestamp = unixNow();
    const signature = await hmac(
      forged ? utf8("another") : signingKey,
      `${eventId}.${timestamp}.${body}`,
    );

    const headers = {
      "svix-id": eventId,
      "svix-timestamp": timestamp,
      "svix-signature": `v1,${base64(signature)}`,
    };

    return { headers, body };
  },
};
