import type { Settings } from "../config/settings.ts";
import type { MailFacts } from "../core/mail/claim.ts";
import type { MailContent } from "./provider.ts";
import { codeMail } from "./templates/code.tsx";
import { invitationMail } from "./templates/invitation.tsx";
import { oneLine } from "./templates/wording.ts";

const maxSubjectLength = 240;

export async function renderMail(facts: MailFacts, settings: Settings): Promise<MailContent> {
  const { subject, text, html } =
    facts.kind === "code" ? codeMail(facts, settings) : invitationMail(facts, settings);

  return {
    to: facts.to,
    subject: asHeader(subject),
    text,
    html: await (await html).toString(),
  };
}

/** `=?` would open an encoded word, which mail clients turn into other text than was typed. */
function asHeader(subject: string): string {
  const characters = [...oneLine(subject).replaceAll("=?", "= ?")];

  return characters.slice(0, maxSubjectLength).join("");
}
