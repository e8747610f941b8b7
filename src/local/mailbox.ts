import type { Services } from "../core/batch/context.ts";
import { addressField } from "../core/values/address.ts";
import { sha256 } from "../core/values/secrets.ts";
import { day, second } from "../core/values/time.ts";
import type { Mail, MailProvider } from "../mail/provider.ts";

export interface ReceivedMail extends Mail {
  receivedAt: number;
}

const retention = 7 * day;

/** Keeps mail in KV, sealed like every other secret, under one key for its id. */
export function mailbox({ kv, keyring }: Services): MailProvider {
  return {
    name: "mailbox",

    async send(mail) {
      try {
        const sealed = await keyring.seal(JSON.stringify({ ...mail, receivedAt: Date.now() }));
        const options = { expirationTtl: retention / second };

        await kv.put(await keyOf("", mail.id), sealed, options);
        await kv.put(await keyOf(mail.to, mail.id), sealed, options);

        return { outcome: "sent", messageId: mail.id };
      } catch {
        return { outcome: "retry", reason: "the local store failed" };
      }
    },
  };
}

/** Newest first: everyone's mail, or one address's. */
export async function readMailbox(
  services: Services,
  to: string | undefined,
  limit: number,
): Promise<ReceivedMail[]> {
  const { keys } = await services.kv.list({ prefix: await folderOf(to ?? ""), limit });
  const mails = await Promise.all(keys.map(({ name }) => open(services, name)));

  return mails.filter((mail) => mail !== null);
}

export async function readMail(services: Services, id: string): Promise<ReceivedMail | null> {
  return open(services, await keyOf("", id));
}

async function open({ kv, keyring }: Services, key: string): Promise<ReceivedMail | null> {
  const sealed = await kv.get(key);

  return sealed ? JSON.parse(await keyring.open(sealed)) : null;
}

async function folderOf(to: string): Promise<string> {
  return `mailbox:${await sha256(addressField.safeParse(to).data?.key ?? to)}:`;
}

/** Ids grow with time and KV lists in ascending order, so each character is mirrored. */
async function keyOf(to: string, id: string): Promise<string> {
  const mirrored = [...id].map((character) => (0xff - character.charCodeAt(0)).toString(16));

  return (await folderOf(to)) + mirrored.join("");
}
