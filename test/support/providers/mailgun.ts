import { addressIn, diagnostic, hex, hmac, isDead, isVerified, unixNow, utf8 } from "./bytes.ts";

const error = (status, headers, message = "Refused.") =>
  Response.json({ message }, { status, headers });

const failure = (severity, reason, message) => ({
  event: "failed",
  severity,
  reason,
  "delivery-status": { message },
});

const events = {
  delivered: { event: "delivered" },
  delayed: failure("temporary", "generic", "451 Try later"),
  hardBounce: failure("permanent", "bounce", diagnostic),
  softBounce: failure("permanent", "old", "452 Mailbox full"),
  complaint: { event: "complained" },
};

function prefixed(prefix, fields) {
  const found = Object.entries(fields).filter(([name]) => name.startsWith(prefix));

  return Object.fromEntries(found.map(([name, value]) => [name.slice(prefix.length), value]));
}

export const mailgun = {
  name: "mailgun",
  endpoint: "https://api.mailgun.net/v3/usher.example/messages",
  keySetting: "MAILGUN_API_KEY",
  eventSetting: "MAILGUN_WEBHOOK_SIGNING_KEY",
  settings: { MAILGUN_API_KEY: "mailgun-key", MAILGUN_WEBHOOK_SIGNING_KEY: "signing-key" },

  down: () => error(500),
  throttled: (seconds) => error(429, { "X-RateLimit-Reset": String(Date.now() + seconds * 1000) }),
  accepted: (id) => Response.json({ id: `<${id}>`, message: "Queued. Thank you." }),
  invalid: (message) => error(400, {}, message),
  hardBounce: (reply) => failure("permanent", "bounce", reply),

  async read(request) {
    if (request.headers.get("Authorization") !== `Basic ${btoa("api:mailgun-key")}`)
      return new Response("Forbidden", { status: 401 });

    if (!request.headers.get("Content-Type")?.startsWith("multipart/form-data")) return error(400);

    const fields = Object.fromEntries(await request.formData());
    const { from, to, subject, text, html } = fields;

    if (!addressIn(from) || !(text || html)) return error(400);
    if (!addressIn(to) || isDead(to)) return this.invalid("to parameter is not a valid address.");
    if (!isVerified(from)) return error(403);

    return {
      from,
      to,
      replyTo: fields["h:Reply-To"],
      subject,
      text,
      html,
      headers: prefixed("h:", fields),
      metadata: prefixed("v:", fields),
      tracksClicks: fields["o:tracking-clicks"] !== "no",
    };
  },

  async event(kind, { id, metadata }, { forged } = {}) {
    const timestamp = unixNow();
    const token = hex(crypto.getRandomValues(new Uint8Array(25)));
    const signature = hex(await hmac(utf8(forged ? "another" : "signing-key"), timestamp + token));

    const event = {
      ...(events[kind] ?? kind),
      "user-variables": metadata,
      message: { headers: { "message-id": id } },
    };

    return {
      headers: {},
      body: JSON.stringify({ signature: { timestamp, token, signature }, "event-data": event }),
    };
  },
};
