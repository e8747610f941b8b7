import { z } from "zod";
import { commaList, readSettings, wholeNumber } from "../config/read.ts";
import { addressField, deliverableForm } from "../core/address.ts";
import type { MailProvider, Sender } from "./provider.ts";
import { type ProviderName, providers } from "./providers/index.ts";

export interface Mailer {
  from: Sender;
  replyTo: string | null;

  /** In failover order. */
  providers: MailProvider[];
}

const address = addressField.transform(deliverableForm);

const sender = z
  .string()
  .transform((text) => {
    const [, name = "", bracketed] = /^([^<>\r\n]*)<([^<>]*)>\s*$/.exec(text) ?? [];

    return { name: name.trim().replace(/^"(.*)"$/, "$1") || null, address: bracketed ?? text };
  })
  .pipe(z.object({ name: z.string().nullable(), address }));

const providerName = z.enum(Object.keys(providers) as [ProviderName, ...ProviderName[]]);

export const mailSettings = z.object({
  MAIL_PROVIDER: commaList(providerName).refine((names) => names.length > 0, "it needs a provider"),
  MAIL_FROM: sender,
  MAIL_REPLY_TO: address.optional(),

  // Six timeouts in a row still have to end within a consumer's claim on the mail.
  MAIL_TIMEOUT_MS: wholeNumber(10_000).pipe(z.number().max(20_000)),
});

/** `fallback` takes the mail when no provider is set. Only the local entry point has one. */
export function createMailer(env: Record<string, unknown>, fallback?: MailProvider): Mailer {
  if (fallback && !env.MAIL_PROVIDER) {
    const withSender = { ...env, MAIL_FROM: env.MAIL_FROM || "Usher <usher@example.com>" };
    const { MAIL_FROM, MAIL_REPLY_TO } = readSettings(
      mailSettings.omit({ MAIL_PROVIDER: true }),
      withSender,
    );

    return { from: MAIL_FROM, replyTo: MAIL_REPLY_TO ?? null, providers: [fallback] };
  }

  const { MAIL_PROVIDER, MAIL_FROM, MAIL_REPLY_TO, MAIL_TIMEOUT_MS } = readSettings(
    mailSettings,
    env,
  );

  return {
    from: MAIL_FROM,
    replyTo: MAIL_REPLY_TO ?? null,
    providers: [...new Set(MAIL_PROVIDER)].map((name) =>
      providers[name].create(env, MAIL_TIMEOUT_MS),
    ),
  };
}
