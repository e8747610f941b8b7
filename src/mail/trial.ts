import type { Settings } from "../config/settings.ts";
import { type Check, type Finding, failed, passed, skipped } from "../core/doctor/check.ts";
import { newId } from "../core/values/ids.ts";
import type { Mailer } from "./mailer.ts";
import type { Refusal, SendResult } from "./provider.ts";
import { contentOf } from "./render.ts";
import { trialMail } from "./templates/trial.tsx";

const advice: Record<Refusal["outcome"], string> = {
  account: "Check the provider's key and quota, and that it has verified the sender in MAIL_FROM.",
  permanent: "Try another address.",
  retry: "Try again. If it lasts, look at the provider's status page.",
};

/** Through every provider, since failover would hide a broken one. No outbox row is made. */
export function checkProviders(
  { providers, from, replyTo }: Mailer,
  settings: Settings,
  to: string | undefined,
): Promise<Check[]> {
  const checks = providers.map(async (provider) => {
    const name = `mail by ${provider.name}`;
    if (!to) return { name, ...skipped("No address was given.") };

    const content = await contentOf(to, trialMail(provider.name, settings));
    const result = await provider.send({ ...content, id: newId("mail"), from, replyTo });

    return { name, ...findingFor(result, to) };
  });

  return Promise.all(checks);
}

function findingFor(result: SendResult, to: string): Finding {
  if (result.outcome === "sent") return passed(`It took a mail for ${to}. See that it arrives.`);

  return failed(
    `Not sent: ${result.reason}. ${result.detail ?? ""}`.trim(),
    advice[result.outcome],
  );
}
