import type { z } from "zod";
import type { DeliveryReport } from "../core/mail/reports.ts";

export interface Sender {
  name: string | null;
  address: string;
}

export interface MailContent {
  from: Sender;
  replyTo: string | null;
  to: string;
  subject: string;
  text: string;
  html: string;
}

export interface Mail extends MailContent {
  /** The outbox row's id: the same on every retry. */
  id: string;
}

export interface Refusal {
  /**
   * `permanent`: this mail can never go. `retry`: it may go later. `account`: the key, the sender
   * or a quota is at fault, so every mail is held until that is mended.
   */
  outcome: "permanent" | "retry" | "account";

  /** Shown to admins, so it holds a status and an error's name, never the provider's own text. */
  reason: string;
  retryAfterMs?: number | undefined;

  /** There was no answer, so the provider may have taken the mail after all. */
  uncertain?: boolean;
}

export type SendResult = { outcome: "sent"; messageId: string | null } | Refusal;

export interface MailProvider {
  name: string;

  /** Never throws. */
  send(mail: Mail): Promise<SendResult>;

  /** Verifies a request by the provider's own scheme, and throws `unauthenticated` if it fails. */
  readReports?(request: { headers: Headers; body: string }): Promise<DeliveryReport[]>;
}

export interface ProviderDefinition {
  /** The provider's own settings, by their names in the environment. */
  settings: z.ZodObject;
  create(env: Record<string, unknown>, timeoutMs: number): MailProvider;
}

/** `"Name" <address>`, with the name quoted so that none of it is read as syntax. */
export function formatSender({ name, address }: Sender): string {
  return name ? `"${name.replace(/["\\]/g, "\\$&")}" <${address}>` : address;
}
