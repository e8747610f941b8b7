import { eq, sql } from "drizzle-orm";
import { z } from "zod";
import { guard } from "../../db/guard.ts";
import { listOf } from "../../db/json.ts";
import { outbox, sessions, signInCodes } from "../../db/schema/index.ts";
import { firstRow, insertFrom } from "../../db/statements.ts";
import type { Locale } from "../../locales/index.ts";
import type { Address } from "../address.ts";
import type { Context } from "../context.ts";
import { UsherError } from "../errors.ts";
import { newId } from "../ids.ts";
import { signInBudget, spend, withinBudget } from "../mail/budgets.ts";
import { dueAt } from "../schedule.ts";
import { randomText, sha256 } from "../secrets.ts";
import { day, minute } from "../time.ts";
import { enqueue, transact } from "../transact.ts";
import { newSessionToken } from "./credentials.ts";
import { ensureUser, type User, userIdOf, userWithId } from "./users.ts";

export const codeMinutes = 10;

const codeLength = 8;
const maxGuesses = 5;

export const codeField = z
  .string()
  .trim()
  .regex(new RegExp(`^\\d{${codeLength}}$`), `A code has ${codeLength} digits.`)
  .meta({ example: "48151623" });

export interface Session {
  token: string;
  expiresAt: number;
  user: User;
}

/** Does the same for known and unknown addresses. A new code replaces the one before. */
export async function requestCode(
  context: Context,
  address: Address,
  locale?: Locale,
): Promise<void> {
  const { db, keyring, now } = context;
  const code = randomText(codeLength, "0123456789");
  const budget = signInBudget(context, address.key);

  const fresh = {
    codeMac: await keyring.mac(`${address.key} ${code}`),
    guesses: 0,
    mailId: newId("mail"),
    expiresAt: now + codeMinutes * minute,
  };

  const mail = db
    .insert(outbox)
    .values({
      id: fresh.mailId,
      kind: "code",
      emailKey: address.key,
      sealedCode: await keyring.seal(code),
      locale,
      ...dueAt(now),
      createdAt: now,
    })
    .returning({ id: outbox.id });

  await transact(context, [
    guard(withinBudget(context, budget)),
    spend(context, budget),
    db
      .insert(signInCodes)
      .values({ emailKey: address.key, ...fresh })
      .onConflictDoUpdate({ target: signInCodes.emailKey, set: fresh }),
    enqueue("code", mail),
  ]);
}

/** Uses conditions where others use a guard, since a wrong guess has to commit to be counted. */
export async function signIn(context: Context, address: Address, code: string): Promise<Session> {
  const { db, keyring, now, settings } = context;
  const token = newSessionToken();
  const tokenHash = await sha256(token);
  const expiresAt = now + settings.SESSION_DAYS * day;

  const userId = userIdOf(address.key);
  const theirs = eq(signInCodes.emailKey, address.key);
  const matching = sql`from ${signInCodes} where ${theirs}
    and ${signInCodes.codeMac} in ${listOf(await keyring.macs(`${address.key} ${code}`))}
    and ${signInCodes.guesses} < ${maxGuesses} and ${signInCodes.expiresAt} > ${now}`;

  const { session } = await transact(
    context,
    [
      ensureUser(context, address, sql`exists (select 1 ${matching})`),
      insertFrom(sessions, { tokenHash, userId, expiresAt }, matching),

      sql`delete ${matching}`,
      db
        .update(signInCodes)
        .set({ guesses: sql`${signInCodes.guesses} + 1` })
        .where(theirs),
    ],
    {
      session: firstRow(
        { user: userWithId(sessions.userId) },
        sql`from ${sessions} where ${sessions.tokenHash} = ${tokenHash}`,
      ),
    },
  );

  if (!session) throw new UsherError("invalid_code");

  return { token, expiresAt, user: session.user };
}
