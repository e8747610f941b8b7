import { z } from "zod";
import { readSettings, secureUrl } from "../../config/read.ts";
import { retryAfterMs } from "../../retry-after.ts";
import { formatSender, type ProviderDefinition, type SendResult } from "../provider.ts";
import { post, type Reply } from "./http.ts";

const settings = z.object({
  RESEND_API_KEY: z.string(),
  RESEND_BASE_URL: secureUrl.default("https://api.resend.com"),
});

export const resend: ProviderDefinition = {
  settings,

  create(env, timeoutMs) {
    const { RESEND_API_KEY, RESEND_BASE_URL } = readSettings(settings, env);

    return {
      name: "resend",

      send(mail) {
        const headers = {
          Authorization: `Bearer ${RESEND_API_KEY}`,
          "Content-Type": "application/json",
          "Idempotency-Key": mail.id,
        };

        const body = JSON.stringify({
          from: formatSender(mail.from),
          to: [mail.to],
          subject: mail.subject,
          html: mail.html,
          text: mail.text,
          reply_to: mail.replyTo ?? undefined,
          tags: [{ name: "usher_mail_id", value: mail.id }],
        });

        return post(
          `${RESEND_BASE_URL.replace(/\/$/, "")}/emails`,
          { headers, body },
          timeoutMs,
          interpret,
        );
      },
    };
  },
};

function interpret({ status, headers, body }: Reply): SendResult {
  if (status === 200)
    return { outcome: "sent", messageId: typeof body.id === "string" ? body.id : null };

  const name = /^\w{1,60}$/.exec(String(body.name ?? ""))?.[0] ?? "";
  const refusal = { reason: `${status} ${name}`.trim(), retryAfterMs: retryAfterMs(headers) };

  if (status === 401 || status === 403 || name.endsWith("quota_exceeded"))
    return { outcome: "account", ...refusal };
  if (status === 400 || status === 422 || name === "invalid_idempotent_request")
    return { outcome: "permanent", ...refusal };

  return { outcome: "retry", ...refusal };
}
