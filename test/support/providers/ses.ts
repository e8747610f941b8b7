import { addressIn, byName, diagnostic, hex, hmac, isDead, isVerified, utf8 } from "./bytes.ts";
import { snsPost, topic } from "./sns.ts";

function error(status, name, message = "Refused.") {
  const headers = { "x-amzn-ErrorType": `${name}:http://internal.amazon.com/coral/` };

  return Response.json({ message }, { status, headers });
}

const bounce = (bounceType, diagnosticCode) => ({
  eventType: "Bounce",
  bounce: { bounceType, bouncedRecipients: [{ diagnosticCode }] },
});

const events = {
  delivered: { eventType: "Delivery" },
  delayed: { eventType: "DeliveryDelay" },
  hardBounce: bounce("Permanent", diagnostic),
  softBounce: bounce("Transient", "452 Mailbox full"),
  complaint: { eventType: "Complaint", complaint: { complaintFeedbackType: "abuse" } },
};

const digest = async (text) => hex(await crypto.subtle.digest("SHA-256", utf8(text)));

/** Signature Version 4, worked out here without the library that the Worker signs with. */
async function isSigned({ url, headers }, body) {
  const pattern =
    /^AWS4-HMAC-SHA256 Credential=AKIDEXAMPLE\/(\d{8}\/eu-west-1\/ses\/aws4_request), SignedHeaders=(\S+), Signature=(\w+)$/;
  const [, scope, names, signature] = pattern.exec(headers.get("Authorization")) ?? [];
  if (!scope) return false;

  const { host, pathname } = new URL(url);
  const lines = names
    .split(";")
    .map((name) => `${name}:${name === "host" ? host : headers.get(name)}\n`);
  const canonical = ["POST", pathname, "", lines.join(""), names, await digest(body)].join("\n");
  const text = ["AWS4-HMAC-SHA256", headers.get("X-Amz-Date"), scope, await digest(canonical)];

  let key = utf8("AWS4secret-key");
  for (const part of scope.split("/")) key = await hmac(key, part);

  return hex(await hmac(key, text.join("\n"))) === signature;
}

export const ses = {
  name: "ses",
  endpoint: "https://email.eu-west-1.amazonaws.com/v2/email/outbound-emails",
  keySetting: "SES_SECRET_ACCESS_KEY",
  eventSetting: "SES_TOPIC_ARN",

  settings: {
    SES_REGION: "eu-west-1",
    SES_ACCESS_KEY_ID: "AKIDEXAMPLE",
    SES_SECRET_ACCESS_KEY: "secret-key",
    SES_CONFIGURATION_SET: "usher",
    SES_TOPIC_ARN: topic,
  },

  down: () => error(500, "InternalFailure"),
  throttled: () => error(429, "TooManyRequestsException"),
  accepted: (MessageId) => Response.json({ MessageId }),
  invalid: (message) => error(400, "BadRequestException", message),
  hardBounce: (reply) => bounce("Permanent", reply),

  async read(request) {
    const body = await request.text();

    if (!(await isSigned(request, body))) return error(403, "InvalidSignatureException");

    const {
      FromEmailAddress: from,
      Destination,
      Content,
      EmailTags = [],
      ...options
    } = JSON.parse(body);
    const [to] = Destination.ToAddresses;
    const { Subject, Body } = Content.Simple;

    if (options.ConfigurationSetName !== "usher") return error(404, "NotFoundException");
    if (!addressIn(from) || /[^ -~]/.test(from) || !addressIn(to))
      return error(400, "BadRequestException");
    if (!EmailTags.every(({ Name, Value }) => /^[\w-]+$/.test(Name + Value)))
      return error(400, "BadRequestException");
    if (!isVerified(from)) return error(400, "MessageRejected", "Email address is not verified.");
    if (isDead(to)) return error(400, "MessageRejected", "Address blacklisted.");

    return {
      from,
      to,
      replyTo: options.ReplyToAddresses?.[0],
      subject: Subject.Data,
      text: Body.Text.Data,
      html: Body.Html.Data,
      headers: byName(Content.Simple.Headers),
      metadata: Object.fromEntries(EmailTags.map(({ Name, Value }) => [Name, [Value]])),
      tracksClicks: options.ConfigurationOverrides?.Tracking?.ClickTrackingEnabled !== "DISABLED",
    };
  },

  async event(kind, { id, metadata }, { forged, ...changes } = {}) {
    const message = JSON.stringify({
      ...(events[kind] ?? kind),
      mail: { messageId: id, tags: metadata },
    });
    const post = await snsPost(forged ? "Something else" : message, changes);

    return { ...post, body: JSON.stringify({ ...JSON.parse(post.body), Message: message }) };
  },
};
