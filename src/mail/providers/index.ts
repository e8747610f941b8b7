import { z } from "zod";
import type { ProviderDefinition } from "../provider.ts";
import { cloudflare } from "./cloudflare.ts";
import { mailgun } from "./mailgun.ts";
import { postmark } from "./postmark.ts";
import { resend } from "./resend.ts";
import { sendgrid } from "./sendgrid.ts";
import { ses } from "./ses.ts";

export const providers = { resend, postmark, sendgrid, mailgun, ses, cloudflare } satisfies Record<
  string,
  ProviderDefinition
>;

export type ProviderName = keyof typeof providers;

export const providerName = z.enum(Object.keys(providers) as [ProviderName, ...ProviderName[]]);
