import { isBuilt, startCommand } from "../paths.ts";
import { demoOwner } from "./demo.ts";
import type { LocalSettings } from "./settings.ts";

const newKeyCommand = `${startCommand}${isBuilt ? "" : " --"} --new-key`;

export function welcome(url: string, settings: LocalSettings, demoKey: string | undefined): string {
  const keyLine = demoKey
    ? `The demo organization's API key, shown only this once:\n\n  ${demoKey}`
    : `The demo key is stored only as a hash. For a new one:\n\n  ${newKeyCommand}`;

  return `
${keyLine}

${demoKey ? "Send an invitation:" : "With your key in USHER_KEY, send an invitation:"}

  curl ${url}/v1/organization/invitations -H "Authorization: Bearer ${demoKey ?? "$USHER_KEY"}" -H "Content-Type: application/json" -d '{"email":"ana@example.com","role":"member"}'

${places(url, settings, demoOwner)}`;
}

export function welcomeToRestored(url: string, settings: LocalSettings): string {
  return `
This data was restored from a backup, and its API keys work as before. For a demo organization and key:

  ${newKeyCommand}

${places(url, settings, "any member")}`;
}

function places(url: string, settings: LocalSettings, visitor: string): string {
  const mailbox = settings.MAIL_PROVIDER
    ? `unused, because mail goes to ${settings.MAIL_PROVIDER}`
    : `${url}/dev/mail`;

  return `  Mailbox    ${mailbox}
  Dashboard  ${url}/dashboard (sign in as ${visitor}; staff: ${settings.STAFF_EMAILS})
  API docs   ${url}/docs
  App key    ${settings.APP_KEYS}

Usher is ready at ${url}
`;
}
