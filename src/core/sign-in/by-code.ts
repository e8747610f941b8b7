import { sql } from "drizzle-orm";
import { z } from "zod";
import { guard } from "../../db/guard.ts";
import { outbox, sessions } from "../../db/schema/index.ts";
import { firstRow, insertFrom } from "../../db/statements.ts";
import type { Locale } from "../../locales/index.ts";
import type { Context } from "../batch/context.ts";
import { dueAt } from "../batch/schedule.ts";
import { enqueue } from "../batch/step.ts";
import { transact } from "../batch/transact.ts";
import { newSessionToken } from "../callers/credentials.ts";
import { refund, signInBudget, spend, withinBudget } from "../mail/budgets.ts";
import { ensureUser } from "../users/ensure.ts";
import { type User, userIdOf, userWithId } from "../users/shape.ts";
import type { Address } from "../values/address.ts";
import { UsherError } from "../values/errors.ts";
import { newId } from "../values/ids.ts";
import { randomText, sha256 } from "../values/secrets.ts";
import { trimInvisible } from "../values/text.ts";
import { day } from "../values/time.ts";
import { isRightCode, settleGuess, storeCode } from "./codes.ts";

const codeLength = 8;

export const codeField = z
  .string()
  .overwrite(trimInvisible)
  .regex(new RegExp(`^\\d{${codeLength}}$`), `A code has ${codeLength} digits.`)
  .meta({ example: "48151623" });

export interface Session {
  token: string;
  expiresAt: number;
  user: User;
}

/** Does the same for known and unknown addresses. */
export async function requestCode(
  context: Context,
  address: Address,
  locale?: Locale,
): Promise<void> {
  const { db, keyring, now } = context;
  const code = randomText(codeLength, "0123456789");
  const budget = signInBudget(context, address.key);
  const mailId = newId("mail");

  const mail = db
    .insert(outbox)
    .values({
      id: mailId,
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
    ...(await storeCode(context, address.key, code, mailId)),
    enqueue("code", mail),
  ]);
}

/** Uses conditions where others use a guard, since a wrong guess has to commit to be counted. */
export async function signIn(context: Context, address: Address, code: string): Promise<Session> {
  const { now, settings } = context;
  const token = newSessionToken();
  const tokenHash = await sha256(token);
  const expiresAt = now + settings.SESSION_DAYS * day;

  const userId = userIdOf(address.key);
  const isRight = await isRightCode(context, address.key, code);
  const newSession = sql`from ${sessions} where ${sessions.tokenHash} = ${tokenHash}`;

  const { session } = await transact(
    context,
    [
      ensureUser(context, address, isRight),
      insertFrom(sessions, { tokenHash, userId, expiresAt }, sql`where ${isRight}`),
      refund(signInBudget(context, address.key), isRight),
      ...settleGuess(address.key, sql`exists (select 1 ${newSession})`),
    ],
    { session: firstRow({ user: userWithId(sessions.userId) }, newSession) },
  );

  if (!session) throw new UsherError("invalid_code");

  return { token, expiresAt, user: session.user };
}
