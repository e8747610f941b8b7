/** What the reference says before its first operation. */
export const opening = (url: string) => `## Your first call

**1. Get an API key.** Make one under **API keys** in [the dashboard](${url}/dashboard). On your own machine, \`npm start\` prints one. It begins with \`ffy_\`.

\`\`\`sh
export USHER_KEY=ffy_…
\`\`\`

**2. Invite someone.** Use an address that you can read.

\`\`\`sh
curl ${url}/v1/organization/invitations \\
  -H "Authorization: Bearer $USHER_KEY" \\
  -H "Content-Type: application/json" \\
  -d '{"email": "you@example.com", "role": "member"}'
\`\`\`

The reply is a 201 with \`"status": "pending"\`, and the mail is on its way. On your own machine it is at \`/dev/mail\`.

**3. Accept from the mail**, and you are among the members.

\`\`\`sh
curl ${url}/v1/organization/members \\
  -H "Authorization: Bearer $USHER_KEY"
\`\`\`

To call from this page instead, paste the key as the **Bearer Token**, and press **Test Request** on any operation. These calls are real.

## Credentials

Send one as \`Authorization: Bearer …\`.

| Credential | For | Acts |
| --- | --- | --- |
| API key, \`ffy_…\` | An organization's scripts | In that organization, as its creator |
| App key, \`usk_…\` | Your app's backend | As the app, in the organization in \`X-Organization-Id\`, or as the person in \`X-User-Id\` |
| Session, \`ses_…\`, or your login's JWT | A person | With their own rights |

Wherever a user's or an organization's id goes, \`ext:\` and your app's own id works too.

## Conventions

- **Errors** are RFC 9457 problems. Branch on \`code\`; \`detail\` is for people.
- **Lists** are newest first. Send \`pagination.next_page_token\` as \`page_token\` until it is null.
- **Retries** of a call that creates are safe with an \`Idempotency-Key\`. After a 429, wait for \`Retry-After\`.
- **Times** are RFC 3339.
- **The typed client**, \`usher-client\`, has a method for each operation id, and a sample beside each operation.
- **Webhooks** are signed as Standard Webhooks, which the client's \`verifyWebhook\` checks.
`;
