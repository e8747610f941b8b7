import { addressIn, base64, der, diagnostic, isDead, isVerified, unixNow, utf8 } from "./bytes.ts";

const algorithm = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const newKeys = () => crypto.subtle.generateKey(algorithm, true, ["sign", "verify"]);
const keys = await newKeys();

const error = (status, field, headers) =>
  Response.json({ errors: [{ message: "Refused.", field }] }, { status, headers });

const events = {
  delivered: { event: "delivered" },
  delayed: { event: "deferred" },
  hardBounce: { event: "bounce", type: "bounce", reason: diagnostic },
  softBounce: { event: "bounce", type: "blocked", reason: "452 Mailbox full" },
  complaint: { event: "spamreport" },
};

/** In as few bytes as hold it, with a zero first if it would otherwise read as negative. */
function derInteger(bytes) {
  const digits = bytes.slice(bytes.findIndex((byte) => byte > 0));

  return der(0x02, digits[0] > 127 ? [0] : [], digits);
}

export const sendgrid = {
  name: "sendgrid",
  endpoint: "https://api.sendgrid.com/v3/mail/send",
  keySetting: "SENDGRID_API_KEY",
  eventSetting: "SENDGRID_WEBHOOK_PUBLIC_KEY",

  settings: {
    SENDGRID_API_KEY: "SG.key",
    SENDGRID_WEBHOOK_PUBLIC_KEY: base64(await crypto.subtle.exportKey("spki", keys.publicKey)),
  },

  down: () => error(500, null),
  accepted: (id) => new Response(null, { status: 202, headers: { "X-Message-Id": id } }),
  invalid: (message) => Response.json({ errors: [{ message, field: null }] }, { status: 400 }),
  hardBounce: (reason) => ({ ...events.hardBounce, reason }),

  throttled: (seconds) =>
    error(429, null, { "X-RateLimit-Reset": String(Math.ceil(Date.now() / 1000) + seconds) }),

  async read(request) {
    if (request.headers.get("Authorization") !== "Bearer SG.key") return error(401, null);
    if (request.headers.get("Content-Type") !== "application/json") return error(415, null);

    const { personalizations, from, reply_to, subject, content, ...options } = await request.json();
    const to = personalizations?.[0]?.to?.[0]?.email;
    const clicks = options.tracking_settings?.click_tracking;

    if (!to || addressIn(to) !== to || isDead(to))
      return error(400, "personalizations.0.to.0.email");
    if (addressIn(from?.email) !== from?.email || from.name === null) return error(400, "from");
    if (reply_to !== undefined && !addressIn(reply_to?.email)) return error(400, "reply_to");
    if (!subject) return error(400, "subject");
    if (content.map(({ type }) => type).join() !== "text/plain,text/html")
      return error(400, "content");
    if (!isVerified(from.email)) return error(403, "from");

    return {
      from: from.name ? `"${from.name}" <${from.email}>` : from.email,
      to,
      replyTo: reply_to?.email,
      subject,
      text: content[0].value,
      html: content[1].value,
      headers: options.headers,
      metadata: options.custom_args,
      tracksClicks: clicks?.enable !== false || clicks.enable_text !== false,
    };
  },

  event(kind, mail, options) {
    return this.batch([[kind, mail]], options);
  },

  async batch(entries, { forged } = {}) {
    const list = entries.map(([kind, { id, to, metadata }]) => ({
      ...(events[kind] ?? kind),
      ...metadata,
      email: to,
      sg_message_id: `${id}.recvd-5f54b5d587-1-0`,
    }));

    const body = `${JSON.stringify(list)}\r\n`;
    const timestamp = unixNow();
    const { privateKey } = forged ? await newKeys() : keys;

    const raw = new Uint8Array(
      await crypto.subtle.sign(algorithm, privateKey, utf8(timestamp + body)),
    );
    const signature = der(0x30, derInteger(raw.slice(0, 32)), derInteger(raw.slice(32)));

    const headers = {
      "X-Twilio-Email-Event-Webhook-Signature": base64(signature),
      "X-Twilio-Email-Event-Webhook-Timestamp": timestamp,
    };

    return { headers, body };
  },
};
