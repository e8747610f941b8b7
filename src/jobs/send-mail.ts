import type { Context } from "../core/context.ts";
import { type ClaimedMail, claimMail } from "../core/mail/claim.ts";
import { holdMail, markFailed, markSent } from "../core/mail/settle.ts";
import { withJitter } from "../core/schedule.ts";
import { minute, second } from "../core/time.ts";
import { log } from "../log.ts";
import { type Attempt, offer } from "../mail/failover.ts";
import type { Mailer } from "../mail/mailer.ts";
import type { MailContent } from "../mail/provider.ts";
import { renderMail } from "../mail/render.ts";

const firstBackoff = 2 * second;
const longestBackoff = 15 * minute;

// A provider that only asks us to slow down is waited for here, which paces the whole queue.
const longestPause = 2 * second;
const maxPauses = 3;

/** Gives the time at which to try again, or null when this message has no more to do. */
export async function sendMail(
  context: Context,
  mailer: Mailer,
  id: string,
  isUrgent: boolean,
): Promise<number | null> {
  const mail = await claimMail(context, id, (facts) => renderMail(facts, context.settings, mailer));
  if (!mail) return null;

  const attempt = await offerAtProvidersPace(mailer, mail, isUrgent);
  const after = { ...context, now: Date.now() };

  if (attempt.outcome === "sent") {
    await markSent(after, id, attempt.provider, attempt.messageId);
    log("info", "mail_sent", { mail_id: id, provider: attempt.provider, attempts: mail.attempts });
    return null;
  }

  if (attempt.outcome === "permanent") {
    await markFailed(after, id, `Refused by ${attempt.provider}: ${attempt.reason}.`);
    return null;
  }

  const backoff = Math.min(firstBackoff * 2 ** (mail.attempts - 1), longestBackoff);
  const until = after.now + Math.max(withJitter(backoff), attempt.retryAfterMs ?? 0);

  await holdMail(after, id, {
    until,
    reason: `Held, and will be tried again. ${attempt.provider}: ${attempt.reason}.`,
    uncertainProvider: attempt.uncertain ? attempt.provider : mail.uncertainProvider,
  });

  return until;
}

async function offerAtProvidersPace(
  mailer: Mailer,
  mail: ClaimedMail<MailContent>,
  isUrgent: boolean,
): Promise<Attempt> {
  // Bulk mail comes back a little late, so that a waiting sign-in code gets the first free slot.
  const courtesy = isUrgent ? 0 : 100;

  for (let pauses = 0; ; pauses++) {
    const attempt = await offer(mailer.providers, mail);
    const pause = attempt.outcome === "retry" ? attempt.retryAfterMs : undefined;

    if (pause === undefined || pause > longestPause || pauses === maxPauses) return attempt;

    await scheduler.wait(pause + courtesy);
  }
}
