import { isBuilt } from "../paths.ts";
import { demoOwner } from "./demo.ts";
import type { LocalSettings } from "./settings.ts";

export function welcome(url: string, settings: LocalSettings, demoKey: string | undefined): string {
  const mailbox = settings.MAIL_PROVIDER
    ? `unused, because mail goes to ${settings.MAIL_PROVIDER}`
    : `${url}/dev/mail`;

  const keyLine = demoKey
    ? `The demo organization's API key, shown only this once:\n\n  ${demoKey}`
    : `The demo key is stored only as a hash. For a new one:\n\n  ${isBuilt ? "npx usher dev" : "npm start --"} --new-key`;

  return `
${keyLine}

${demoKey ? "Send an invitation:" : "With your key in USHER_KEY, send an invitation:"}

  curl ${url}/v1/organization/invitations -H "Authorization: Bearer ${demoKey ?? "$USHER_KEY"}" -H "Content-Type: application/json" -d '{"email":"ana@example.com","role":"member"}'

  Mailbox    ${mailbox}
  Dashboard  ${url}/dashboard (sign in as ${demoOwner}; staff: ${settings.STAFF_EMAILS})
  API docs   ${url}/docs

Usher is ready at ${url}
`;
}
