import type { ClaimedMail } from "../core/mail/claim.ts";
import { log } from "../log.ts";
import type { MailContent, MailProvider, Refusal, SendResult } from "./provider.ts";

export type Attempt = SendResult & { provider: string };

/**
 * A provider that gave no answer may have the mail, and any other would send a second one. So it
 * alone is asked for this many attempts, before arriving comes to matter more than arriving once.
 */
const attemptsBeforeLeavingUncertain = 4;

/** Offers the mail to each provider in turn, until one takes it or says that it can never go. */
export async function offer(
  providers: MailProvider[],
  mail: ClaimedMail<MailContent>,
): Promise<Attempt> {
  const isPatient = mail.attempts <= attemptsBeforeLeavingUncertain;
  const suspect = providers.filter(({ name }) => name === mail.uncertainProvider);
  const others = providers.filter(({ name }) => name !== mail.uncertainProvider);
  const refusals: (Refusal & { provider: string })[] = [];

  for (const provider of isPatient && suspect.length > 0 ? suspect : [...suspect, ...others]) {
    const result = {
      ...(await provider.send({ id: mail.id, ...mail.content })),
      provider: provider.name,
    };

    if (result.outcome === "sent") return result;

    const level = result.outcome === "account" ? "error" : "warn";
    log(level, "mail_refused", {
      mail_id: mail.id,
      provider: provider.name,
      outcome: result.outcome,
      reason: result.reason,
    });

    if (result.outcome === "permanent" || (result.uncertain && isPatient)) return result;

    refusals.push(result);
  }

  // The next attempt waits only for whichever provider asked for the least.
  const wait = (refusal: Refusal) => refusal.retryAfterMs ?? Number.MAX_SAFE_INTEGER;

  return refusals.reduce((soonest, refusal) => (wait(refusal) < wait(soonest) ? refusal : soonest));
}
