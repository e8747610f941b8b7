import { type SQL, sql } from "drizzle-orm";
import type { Metadata } from "../../db/schema/index.ts";
import type { Locale } from "../../locales/index.ts";
import type { Address } from "../address.ts";
import type { Context } from "../context.ts";
import { newId } from "../ids.ts";
import type { Role } from "../permissions.ts";
import { newToken, sha256 } from "../secrets.ts";
import { checkExpiry } from "../time.ts";
import { checkRedirect } from "./urls.ts";

/** When it refreshes a live invitation, what is left out stays as it was. */
export interface InvitationRequest {
  address: Address;

  /** `member` for a new invitation. */
  role?: Role | undefined;
  message?: string | undefined;
  expiresAt?: number | undefined;
  sendEmail?: boolean | undefined;
  metadata?: Metadata | undefined;
  redirectUrl?: string | undefined;
  locale?: Locale | undefined;
}

const draftFields = [
  "id",
  "email",
  "emailKey",
  "role",
  "message",
  "metadata",
  "redirectUrl",
  "locale",
  "expiresAt",
  "tokenHash",
  "sealedToken",
  "mailId",
] as const;

type DraftField = (typeof draftFields)[number];

export type Draft = Record<DraftField, string | number | null> & { id: string; emailKey: string };

/**
 * Invitations about to be issued, as a table and an expression for each field. One request, a
 * resend and a thousand rows all take this form, and so meet the same rules and statements.
 */
export type Drafts = Record<DraftField, SQL> & { source: SQL };

/** What every issue makes anew. */
export async function freshParts(context: Context, sendEmail = true) {
  const token = newToken();

  const parts = {
    id: newId("inv"),
    tokenHash: await sha256(token),
    sealedToken: await context.keyring.seal(token),
    mailId: sendEmail ? newId("mail") : null,
  };

  return { token, parts };
}

export async function draftFrom(
  context: Context,
  request: InvitationRequest,
): Promise<{ draft: Draft; token: string }> {
  checkExpiry(request.expiresAt, context.now);
  checkRedirect(context.settings, request.redirectUrl);

  const { token, parts } = await freshParts(context, request.sendEmail);

  const draft = {
    ...parts,
    email: request.address.text,
    emailKey: request.address.key,
    role: request.role ?? null,
    message: request.message ?? null,
    metadata: request.metadata ? JSON.stringify(request.metadata) : null,
    redirectUrl: request.redirectUrl ?? null,
    locale: request.locale ?? null,
    expiresAt: request.expiresAt ?? null,
  };

  return { draft, token };
}

export function oneDraft(
  values: Record<DraftField, unknown>,
  source: SQL = sql`(select 1)`,
): Drafts {
  return draftsOf(source, (field) => sql`${values[field]}`);
}

/** Bound as one JSON parameter, however many there are. */
export function manyDrafts(drafts: Partial<Draft>[]): Drafts {
  const rows = drafts.map((draft) => draftFields.map((field) => draft[field] ?? null));

  return draftsOf(sql`json_each(${JSON.stringify(rows)}) draft`, (field) =>
    sql.raw(`(draft.value ->> ${draftFields.indexOf(field)})`),
  );
}

function draftsOf(source: SQL, expressionFor: (field: DraftField) => SQL): Drafts {
  const expressions = Object.fromEntries(draftFields.map((field) => [field, expressionFor(field)]));

  return { ...(expressions as Record<DraftField, SQL>), source };
}
