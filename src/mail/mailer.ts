import { z } from "zod";
import { commaList, readSettings, wholeNumber } from "../config/read.ts";
import { addressField, deliverableForm } from "../core/values/address.ts";
import { Pace } from "./pace.ts";
import { longestTimeout, type MailProvider, type Sender } from "./provider.ts";
import { providerName, providers } from "./providers/index.ts";

export interface Mailer {
  from: Sender;
  replyTo: string | null;

  /** In failover order. */
  providers: MailProvider[];

  /** When this isolate last had no answer from each provider. */
  lastSilence: Map<string, number>;
  pace: Pace;
}

const address = addressField.transform(deliverableForm);

const sender = z
  .string()
  .transform((text) => {
    const [, name = "", bracketed] = /^([^<>\r\n]*)<([^<>]*)>\s*$/.exec(text) ?? [];

    return { name: name.trim().replace(/^"(.*)"$/, "$1") || null, address: bracketed ?? text };
  })
  .pipe(z.object({ name: z.string().nullable(), address }));

export const mailSettings = z.object({
  MAIL_PROVIDER: commaList(providerName).refine((names) => names.length > 0, "it needs a provider"),
  MAIL_FROM: sender,
  MAIL_REPLY_TO: address.optional(),
  MAIL_TIMEOUT_MS: wholeNumber(10_000).pipe(z.number().max(longestTimeout)),
});

/** `fallback` takes the mail when no provider is set. Only the local entry point has one. */
export function createMailer(env: Record<string, unknown>, fallback?: MailProvider): Mailer {
  if (fallback && !env.MAIL_PROVIDER) {
    const withSender = { ...env, MAIL_FROM: env.MAIL_FROM || "Usher <usher@example.com>" };

    return mailerOf(readSettings(mailSettings.omit({ MAIL_PROVIDER: true }), withSender), [
      fallback,
    ]);
  }

  const settings = readSettings(mailSettings, env);
  const names = [...new Set(settings.MAIL_PROVIDER)];

  return mailerOf(
    settings,
    names.map((name) => providers[name].create(env, settings.MAIL_TIMEOUT_MS)),
  );
}

function mailerOf(
  { MAIL_FROM, MAIL_REPLY_TO }: Omit<z.output<typeof mailSettings>, "MAIL_PROVIDER">,
  inOrder: MailProvider[],
): Mailer {
  return {
    from: MAIL_FROM,
    replyTo: MAIL_REPLY_TO ?? null,
    providers: inOrder,
    lastSilence: new Map(),
    pace: new Pace(),
  };
}
