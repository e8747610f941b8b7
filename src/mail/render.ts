import type { Settings } from "../config/settings.ts";
import type { MailFacts } from "../core/mail/claim.ts";
import type { Mailer } from "./mailer.ts";
import type { MailContent } from "./provider.ts";
import { codeMail } from "./templates/code.tsx";
import { invitationMail } from "./templates/invitation.tsx";
import { oneLine } from "./templates/wording.ts";

const maxSubjectLength = 240;

export async function renderMail(
  facts: MailFacts,
  settings: Settings,
  mailer: Mailer,
): Promise<MailContent> {
  const { subject, text, html } =
    facts.kind === "code" ? codeMail(facts, settings) : invitationMail(facts, settings);

  return {
    from: mailer.from,
    replyTo: mailer.replyTo,
    to: facts.to,
    subject: [...oneLine(subject)].slice(0, maxSubjectLength).join(""),
    text,
    html: await (await html).toString(),
  };
}
