import { type SQL, sql } from "drizzle-orm";
import type { Rule } from "../../db/guard.ts";
import { aliasOf } from "../../db/names.ts";
import { mailBudgets } from "../../db/schema/index.ts";
import { insertFrom, onConflict, updateOf, type Value } from "../../db/statements.ts";
import type { Context } from "../batch/context.ts";
import type { Step } from "../batch/step.ts";
import { UsherError } from "../values/errors.ts";
import { day, hour, secondsUntil } from "../values/time.ts";

const spent = aliasOf(mailBudgets, "spent");

/** So many mails in a period that starts with the first of them. */
export interface Budget {
  organizationId: Value<string>;
  emailKey: Value<string>;
  limit: number;
  period: number;
  refusal: string;
}

export function recipientBudget(
  { settings }: Context,
  organizationId: SQL,
  emailKey: Value<string>,
): Budget {
  const limit = settings.MAIL_PER_RECIPIENT_PER_DAY;
  const refusal = `This address has had its ${limit} invitation mails for the day from this organization.`;

  return { organizationId, emailKey, limit, period: day, refusal };
}

export function organizationBudget({ settings }: Context, organizationId: SQL): Budget {
  const limit = settings.MAIL_PER_ORGANIZATION_PER_DAY;
  const refusal = `This organization has sent its ${limit} invitation mails for the day.`;

  return { organizationId, emailKey: "", limit, period: day, refusal };
}

export function signInBudget({ settings }: Context, emailKey: string): Budget {
  const refusal = "Too many sign-in codes were asked for this address. Try again later.";

  return {
    organizationId: "",
    emailKey,
    limit: settings.SIGN_IN_CODES_PER_HOUR,
    period: hour,
    refusal,
  };
}

export function budgetLeft(context: Context, budget: Budget): SQL<number> {
  return sql`(${budget.limit} - coalesce(${inCurrentPeriod(context, budget, spent.used)}, 0))`;
}

export function withinBudget(context: Context, budget: Budget, mails: Value<number> = 1): Rule {
  return {
    holds: sql`${mails} = 0 or ${mails} <= ${budgetLeft(context, budget)}`,
    detail: inCurrentPeriod(context, budget, spent.resetsAt),
    refusal: (resetsAt) =>
      new UsherError("rate_limited", budget.refusal, {
        retryAfterSeconds: secondsUntil(Number(resetsAt), context.now),
      }),
  };
}

/** Counts one mail for each row of `from`, which must end in a `where` clause. */
export function spend({ now }: Context, budget: Budget, from: SQL = sql`where true`): Step {
  const { organizationId, emailKey, period } = budget;
  const row = { organizationId, emailKey, used: sql`count(*)`, resetsAt: now + period };

  const isRunning = sql`${mailBudgets.resetsAt} > ${now}`;

  const addUp = onConflict(
    mailBudgets,
    [mailBudgets.organizationId, mailBudgets.emailKey],
    (fresh) => ({
      used: sql`iif(${isRunning}, ${mailBudgets.used}, 0) + ${fresh.used}`,
      resetsAt: sql`iif(${isRunning}, ${mailBudgets.resetsAt}, ${fresh.resetsAt})`,
    }),
  );

  return sql`${insertFrom(mailBudgets, row, sql`${from} group by 1, 2`)} ${addUp}`;
}

/** Gives one mail back, if the condition holds. */
export function refund({ organizationId, emailKey }: Budget, condition: SQL): Step {
  return sql`${updateOf(mailBudgets, { used: sql`max(${mailBudgets.used} - 1, 0)` })}
    where ${mailBudgets.organizationId} = ${organizationId} and ${mailBudgets.emailKey} = ${emailKey} and ${condition}`;
}

function inCurrentPeriod({ now }: Context, budget: Budget, column: SQL): SQL {
  return sql`(select ${column} from ${spent.source}
    where ${spent.organizationId} = ${budget.organizationId} and ${spent.emailKey} = ${budget.emailKey}
      and ${spent.resetsAt} > ${now})`;
}
