import { Webhook } from "standardwebhooks";
import { z } from "zod";
import { readSettings } from "../../config/read.ts";
import type { DeliveryReport } from "../../core/mail/reports.ts";
import { sha256 } from "../../core/secrets.ts";
import {
  type EventRequest,
  formatSender,
  type Mail,
  mailIdTag,
  type ProviderDefinition,
  type SendResult,
} from "../provider.ts";
import { configured, detail, parseEvent, text, unverified } from "./events.ts";
import { apiKey, baseUrl, outcomeOf, post, type Reply, refusal, sent } from "./http.ts";

const settings = z.object({
  RESEND_API_KEY: apiKey,
  RESEND_BASE_URL: baseUrl.default("https://api.resend.com"),
  RESEND_WEBHOOK_SECRET: z
    .string()
    .trim()
    .regex(/^whsec_[A-Za-z0-9+/]+=*$/, "it must be whsec_ and then base64")
    .optional(),
});

export const resend: ProviderDefinition = {
  settings,

  create(env, timeoutMs) {
    const { RESEND_API_KEY, RESEND_BASE_URL, RESEND_WEBHOOK_SECRET } = readSettings(settings, env);

    return {
      name: "resend",

      async send(mail) {
        const headers = {
          Authorization: `Bearer ${RESEND_API_KEY}`,
          "Content-Type": "application/json",
          "Idempotency-Key": await idempotencyKey(mail),
        };

        // Click tracking is a setting of the domain at Resend, and no request can change it.
        const body = JSON.stringify({
          from: formatSender(mail.from),
          to: [mail.to],
          subject: mail.subject,
          html: mail.html,
          text: mail.text,
          reply_to: mail.replyTo ?? undefined,
          tags: [{ name: mailIdTag, value: mail.id }],
        });

        return post(`${RESEND_BASE_URL}/emails`, { headers, body }, timeoutMs, interpret);
      },

      async readEvents(request) {
        verify(configured("RESEND_WEBHOOK_SECRET", RESEND_WEBHOOK_SECRET), request);

        return { reports: reportsIn(parseEvent(eventSchema, request.body)) };
      },
    };
  },
};

/** Resend refuses a key whose body has changed, and the sender is the one part that can. */
async function idempotencyKey({ id, from, replyTo }: Mail): Promise<string> {
  const senderHash = await sha256(JSON.stringify([from, replyTo]));

  return `${id}/${senderHash.slice(0, 8)}`;
}

function interpret(reply: Reply): SendResult {
  const { status, body } = reply;
  const name = String(body.name ?? "");

  if (status === 200) return sent(body.id);

  if (name === "concurrent_idempotent_requests")
    return { ...refusal("retry", reply, name), uncertain: true };

  if (name.endsWith("quota_exceeded") || name === "invalid_from_address")
    return refusal("account", reply, name);

  const isPermanent = status === 400 || status === 422 || name === "invalid_idempotent_request";

  return refusal(isPermanent ? "permanent" : outcomeOf(status), reply, name);
}

function verify(secret: string, { headers, body }: EventRequest): void {
  const standardHeaders = ["id", "timestamp", "signature"].map((name) => [
    `webhook-${name}`,
    headers.get(`svix-${name}`) ?? "",
  ]);

  try {
    new Webhook(secret).verify(body, Object.fromEntries(standardHeaders));
  } catch {
    throw unverified();
  }
}

const eventSchema = z.object({
  type: z.string(),
  data: z.object({
    email_id: text,
    tags: detail(z.object({ [mailIdTag]: text })),
    bounce: detail(z.object({ type: text, message: text })),
    failed: detail(z.object({ reason: text })),
  }),
});

function reportsIn({ type, data }: z.output<typeof eventSchema>): DeliveryReport[] {
  const mail = { mailId: data.tags?.[mailIdTag], providerMessageId: data.email_id };

  switch (type) {
    case "email.delivered":
      return [{ ...mail, status: "delivered" }];
    case "email.complained":
      return [{ ...mail, status: "complained" }];
    case "email.bounced": {
      const status = data.bounce?.type === "Permanent" ? "bounced" : "failed";
      return [{ ...mail, status, reason: data.bounce?.message }];
    }
    case "email.failed":
      return [{ ...mail, status: "failed", reason: data.failed?.reason }];
    case "email.suppressed":
      return [
        { ...mail, status: "failed", reason: "The address is on Resend's suppression list." },
      ];
    default:
      return [];
  }
}
