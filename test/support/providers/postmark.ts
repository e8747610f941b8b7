import { addressIn, byName, diagnostic, isDead, isVerified } from "./bytes.ts";

const password = "a-password:with-a-colon";

const error = (status, ErrorCode, headers) =>
  Response.json({ ErrorCode, Message: "Refused." }, { status, headers });

const events = {
  delivered: { RecordType: "Delivery" },
  delayed: { RecordType: "Bounce", Type: "Transient" },
  hardBounce: { RecordType: "Bounce", Type: "HardBounce", Details: diagnostic, Inactive: true },
  softBounce: { RecordType: "Bounce", Type: "SoftBounce", Details: "452 Mailbox full" },
  complaint: { RecordType: "SpamComplaint", Type: "SpamComplaint" },
};

export const postmark = {
  name: "postmark",
  endpoint: "https://api.postmarkapp.com/email",
  keySetting: "POSTMARK_SERVER_TOKEN",
  eventSetting: "POSTMARK_WEBHOOK_SECRET",
  settings: { POSTMARK_SERVER_TOKEN: "server-token", POSTMARK_WEBHOOK_SECRET: password },

  down: () => new Response("<h1>Service Unavailable</h1>", { status: 503 }),
  throttled: (seconds) => error(429, 0, { "Retry-After": String(seconds) }),
  accepted: (MessageID) => Response.json({ ErrorCode: 0, Message: "OK", MessageID }),
  invalid: (Message) => Response.json({ ErrorCode: 300, Message }, { status: 422 }),
  hardBounce: (Details) => ({ ...events.hardBounce, Details }),

  async read(request) {
    const { headers } = request;
    const isJson = ["Accept", "Content-Type"].every(
      (name) => headers.get(name) === "application/json",
    );

    if (headers.get("X-Postmark-Server-Token") !== "server-token") return error(401, 10);
    if (!isJson) return error(422, 409);

    const { From, To, ReplyTo, Subject, HtmlBody, TextBody, ...options } = await request.json();
    const { MessageStream = "outbound", Metadata = {}, TrackLinks } = options;
    const fits = ([name, value]) => name.length <= 20 && value.length <= 80;

    if (typeof To !== "string") return error(422, 403);
    if (!addressIn(From) || !addressIn(To) || !(HtmlBody || TextBody)) return error(422, 300);
    if (!Object.entries(Metadata).every(fits)) return error(422, 300);
    if (MessageStream !== "outbound") return error(422, 1235);
    if (!isVerified(From)) return error(422, 400);
    if (isDead(To)) return error(422, 406);

    return {
      from: From,
      to: To,
      replyTo: ReplyTo,
      subject: Subject,
      html: HtmlBody,
      text: TextBody,
      headers: byName(options.Headers),
      metadata: Metadata,
      tracksClicks: TrackLinks !== "None",
    };
  },

  event(kind, { id, metadata }, { forged } = {}) {
    return {
      headers: { Authorization: `Basic ${btoa(`postmark:${forged ? "another" : password}`)}` },
      body: JSON.stringify({ ...(events[kind] ?? kind), MessageID: id, Metadata: metadata }),
    };
  },
};
