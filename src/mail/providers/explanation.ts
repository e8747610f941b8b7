import type { Mail } from "../provider.ts";
import { oneLine } from "../templates/wording.ts";

/** Room for Amazon's longest, which names a user, an action and a resource. */
const maxLength = 500;

/** A link's token or a sign-in code, as either stands in a mail. */
const secretInMail = /[A-Za-z0-9]{20,}|\d{6,}/g;

/** Long enough that it is not found inside a secret by chance. */
const tellingRun = /[A-Za-z0-9]{8,}/g;

const hidden = "[hidden]";

/** A provider may quote the request, whole or cut short, so its words are not kept as they came. */
export function safeExplanation(
  explanation: string,
  mail: Mail,
  credentials: string[],
): string | undefined {
  const secrets = [...credentials, ...(mail.text.match(secretInMail) ?? [])];
  const isPartOfSecret = (run: string) => secrets.some((secret) => secret.includes(run));

  let line = oneLine(explanation);

  for (const secret of secrets) line = line.replaceAll(secret, hidden);
  line = line.replace(tellingRun, (run) => (isPartOfSecret(run) ? hidden : run));

  return line.slice(0, maxLength).toWellFormed() || undefined;
}
