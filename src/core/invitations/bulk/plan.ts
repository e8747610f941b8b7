import { sql } from "drizzle-orm";
import { firstBrokenRule, refusalFor } from "../../../db/guard.ts";
import { jsonBoolean } from "../../../db/json.ts";
import { organizations } from "../../../db/schema/index.ts";
import { allRows, theRow } from "../../../db/statements.ts";
import type { CallerContext } from "../../batch/context.ts";
import { authorize, view } from "../../batch/perform.ts";
import { budgetLeft, organizationBudget } from "../../mail/budgets.ts";
import { invitationsLeft, seatsLeft } from "../../organizations/seats.ts";
import type { Role } from "../../roles/permissions.ts";
import { type ErrorCode, type FieldError, invalidInput, UsherError } from "../../values/errors.ts";
import { trimInvisible } from "../../values/text.ts";
import { type Draft, draftFrom, draftPosition, manyDrafts } from "../issue/drafts.ts";
import { bulkRowFields, toRequest } from "../issue/request.ts";
import { isNew, rulesForEach, willMail } from "../issue/rules.ts";

export interface RowHead {
  /** From 1, counting only the rows that hold an invitation. */
  row: number;
  email: string;
}

export interface RefusedRow extends RowHead {
  outcome: "skipped" | "failed";
  error: { code: ErrorCode; message: string; fields: FieldError[] };
}

export interface DraftedRow extends RowHead {
  draft: Draft;
  token: string;
}

export interface Plan {
  going: (DraftedRow & { outcome: "created" | "refreshed" })[];
  refused: RefusedRow[];
}

/** Checks each row by itself and against the rows before it, without the database. */
export async function draftRows(
  context: CallerContext,
  rows: unknown[],
  defaultRole: Role | undefined,
) {
  const drafted: DraftedRow[] = [];
  const refused: RefusedRow[] = [];
  const firstRowOf = new Map<string, number>();

  for (const [index, fields] of rows.entries()) {
    const head = { row: index + 1, email: addressAsGiven(fields) };

    try {
      const parsed = bulkRowFields.safeParse(fields);
      if (!parsed.success) throw invalidInput(parsed.error);

      const request = toRequest({ ...parsed.data, role: parsed.data.role ?? defaultRole });
      const earlier = firstRowOf.get(request.address.key);
      if (earlier)
        throw new UsherError("already_invited", `This address is also in row ${earlier}.`);

      drafted.push({ ...head, ...(await draftFrom(context, request)) });
      firstRowOf.set(request.address.key, head.row);
    } catch (error) {
      refused.push(refuse(head, error));
    }
  }

  return { drafted, refused };
}

/** Asks the database about every row at once, then hands out seats and mails in row order. */
export async function planRows(
  context: CallerContext,
  rows: DraftedRow[],
  { isDryRun = false } = {},
): Promise<Plan> {
  const { caller, now } = context;
  const drafts = manyDrafts(rows.map(({ draft }) => draft));
  const rules = rulesForEach(context, drafts);
  const budget = organizationBudget(context, caller.organizationId);

  // A plan that goes ahead leaves its own events, and needs no trace beside them.
  const read = isDryRun ? view : authorize;

  const { verdicts, room } = await read(context, "invitations:manage", {
    verdicts: allRows(
      {
        broken: firstBrokenRule(rules),
        isNew: jsonBoolean(isNew(context, drafts)),
        isMailed: jsonBoolean(willMail(drafts)),
      },
      sql`from ${drafts.source} order by ${draftPosition}`,
    ),
    room: theRow(
      {
        seats: seatsLeft(now),
        invitations: invitationsLeft(now),
        mails: budgetLeft(context, budget),
      },
      sql`from ${organizations} where ${organizations.id} = ${caller.organizationId}`,
    ),
  });

  const plan: Plan = { going: [], refused: [] };
  let created = 0;
  let mailed = 0;

  const obstacleTo = (verdict: (typeof verdicts)[number]): Error | undefined => {
    if (verdict.broken) return refusalFor(rules, verdict.broken);
    if (verdict.isNew && created >= (room.seats ?? Infinity))
      return new UsherError("member_limit_reached");
    if (verdict.isNew && created >= (room.invitations ?? Infinity))
      return new UsherError("pending_limit_reached");
    if (verdict.isMailed && mailed >= room.mails)
      return new UsherError("rate_limited", budget.refusal);

    return undefined;
  };

  for (const [index, verdict] of verdicts.entries()) {
    const row = rows[index] as DraftedRow;
    const obstacle = obstacleTo(verdict);

    if (obstacle) {
      plan.refused.push(refuse(row, obstacle));
      continue;
    }

    plan.going.push({ ...row, outcome: verdict.isNew ? "created" : "refreshed" });
    created += Number(verdict.isNew);
    mailed += Number(verdict.isMailed);
  }

  return plan;
}

/** A row is skipped when what it asks for is already so, and otherwise it has failed. */
function refuse({ row, email }: RowHead, error: unknown): RefusedRow {
  if (!(error instanceof UsherError)) throw error;

  const { code, message, fields } = error;
  const outcome = code === "already_member" || code === "already_invited" ? "skipped" : "failed";

  // Both can quote the row, and are cut so that its reply is bounded.
  const shortFields = fields
    .slice(0, 1)
    .map(({ pointer, detail }) => ({ pointer: pointer.slice(0, 60), detail }));

  return {
    row,
    email,
    outcome,
    error: { code, message: message.slice(0, 160), fields: shortFields },
  };
}

function addressAsGiven(fields: unknown): string {
  const { email } = Object(fields);

  return typeof email === "string" ? trimInvisible(email).slice(0, 254).toWellFormed() : "";
}
