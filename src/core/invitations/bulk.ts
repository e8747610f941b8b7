import { type SQL, sql } from "drizzle-orm";
import { firstBrokenRule, guard } from "../../db/guard.ts";
import { jsonObject, listOf } from "../../db/json.ts";
import { invitations } from "../../db/schema/index.ts";
import { allRows } from "../../db/statements.ts";
import type { CallerContext } from "../context.ts";
import { hasCode, invalidField, must, UsherError } from "../errors.ts";
import { once } from "../idempotency.ts";
import type { Role } from "../permissions.ts";
import { type Step, transact } from "../transact.ts";
import {
  type DraftedRow,
  draftRows,
  planRows,
  type RefusedRow,
  type RowHead,
} from "./bulk-plan.ts";
import { type Draft, manyDrafts } from "./drafts.ts";
import { issue, openInvitationsFor } from "./issue.ts";
import { isNew, rulesForAll, rulesForEach, willMail } from "./issue-rules.ts";
import { type Invitation, invitationShape } from "./shape.ts";

export const maxBulkRows = 1000;
export const maxBulkBytes = 2 * 1024 * 1024;

export interface IssuedRow extends RowHead {
  outcome: "created" | "refreshed";

  /** Absent in a dry run. */
  issued?: { invitation: Invitation; token: string };
}

export type BulkResult = IssuedRow | RefusedRow;

export interface BulkOptions {
  /** For rows that name none. */
  role?: Role | undefined;
  dryRun?: boolean | undefined;
}

/** What a receipt keeps sealed. */
interface Ledger {
  going: (RowHead & { draftId: string; token: string })[];
  refused: RefusedRow[];
}

// Each attempt takes two round trips, and a bulk is to stay within ten.
const maxAttempts = 3;

// D1 binds at most 2 MB, and a character of JSON can take three bytes.
const maxChunkLength = 600_000;

/** Each row is an object with the fields of one invitation. Good rows go ahead whatever the others are. */
export async function inviteInBulk(
  context: CallerContext,
  rows: unknown[],
  options: BulkOptions,
): Promise<BulkResult[]> {
  if (rows.length === 0) throw invalidField("invitations", "There is no row to invite.");
  if (rows.length > maxBulkRows)
    throw new UsherError("too_large", `A bulk takes at most ${maxBulkRows} rows.`);

  const { drafted, refused } = await draftRows(context, rows, options.role);

  if (options.dryRun) {
    const plan = await planRows(context, drafted);
    const going = plan.going.map(({ row, email, outcome }) => ({ row, email, outcome }));

    return inRowOrder([...going, ...plan.refused, ...refused]);
  }

  for (let attempt = 1; ; attempt++) {
    try {
      return inRowOrder(await planAndCommit(context, drafted, refused));
    } catch (error) {
      if (!hasCode(error, "concurrent_change") || attempt === maxAttempts) throw error;
    }
  }
}

async function planAndCommit(
  context: CallerContext,
  drafted: DraftedRow[],
  invalid: RefusedRow[],
): Promise<BulkResult[]> {
  // These can pass the size of a receipt, so they are read after it.
  const { message, metadata, redirectUrl, ...compact } = invitationShape(context.now);

  const { record, secret } = await once(context, "invitations:manage", async () => {
    const plan = await planRows(context, drafted);
    const drafts = plan.going.map(({ draft }) => draft);
    const addresses = manyDrafts(drafts.map(({ emailKey }) => ({ emailKey })));

    const ledger: Ledger = {
      going: plan.going.map(({ row, email, draft, token }) => ({
        row,
        email,
        draftId: draft.id,
        token,
      })),
      refused: [...invalid, ...plan.refused],
    };

    return {
      steps: chunksOf(drafts).flatMap((chunk) => issueIfStillAllowed(context, chunk)),
      record: sql<Record<number, Omit<Invitation, "message" | "metadata" | "redirectUrl">>>`json((
        select json_group_object(draft.key, ${jsonObject(compact)}) ${openInvitationsFor(context, addresses)}))`,
      secret: JSON.stringify(ledger),
    };
  });

  const { going, refused }: Ledger = JSON.parse(secret);
  const ids = Object.values(record).map(({ id }) => id);

  const { contents } = await transact(context, [], {
    contents: allRows(
      { id: invitations.id, message, metadata, redirectUrl },
      sql`from ${invitations} where ${invitations.id} in ${listOf(ids)}`,
    ),
  });

  const contentOf = new Map(contents.map((content) => [content.id, content]));

  const issued = going.map(({ row, email, draftId, token }, index): IssuedRow => {
    const stored = record[index] as Invitation;
    const invitation = { ...emptyContent, ...stored, ...contentOf.get(stored.id) };

    return {
      row,
      email,
      outcome: stored.id === draftId ? "created" : "refreshed",
      issued: { invitation, token },
    };
  });

  return [...issued, ...refused];
}

const emptyContent = { message: null, metadata: null, redirectUrl: null };

/** The plan was made a round trip ago, so the transaction checks every rule again. */
function issueIfStillAllowed(context: CallerContext, chunk: Draft[]): Step[] {
  const drafts = manyDrafts(chunk);
  const countOf = (condition: SQL) =>
    sql`(select count(*) from ${drafts.source} where ${condition})`;

  const eachHolds = sql`${countOf(sql`${firstBrokenRule(rulesForEach(context, drafts))} is not null`)} = 0`;
  const together = rulesForAll(context, countOf(isNew(context, drafts)), countOf(willMail(drafts)));

  return [
    guard(must(sql`${eachHolds} and ${firstBrokenRule(together)} is null`, "concurrent_change")),
    ...issue(context, drafts),
  ];
}

function chunksOf(drafts: Draft[]): Draft[][] {
  const chunks: Draft[][] = [];
  let length = Infinity;

  for (const draft of drafts) {
    if (length > maxChunkLength) {
      chunks.push([]);
      length = 0;
    }

    chunks.at(-1)?.push(draft);
    length += JSON.stringify(draft).length;
  }

  return chunks;
}

function inRowOrder(results: BulkResult[]): BulkResult[] {
  return results.toSorted((first, second) => first.row - second.row);
}
