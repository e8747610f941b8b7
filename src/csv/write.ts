import Papa from "papaparse";
import type { CallerContext } from "../core/batch/context.ts";
import { pagesOf } from "../core/batch/paging.ts";
import { type InvitationFilter, listInvitations } from "../core/invitations/list.ts";
import type { Invitation } from "../core/invitations/shape.ts";
import { formatTime } from "../core/values/time.ts";
import { formula } from "./formula.ts";

const columns: Record<string, (invitation: Invitation) => string | null> = {
  email: ({ email }) => email,
  role: ({ role }) => role,
  status: ({ status }) => status,
  message: ({ message }) => message,
  locale: ({ locale }) => locale,
  delivery_status: ({ delivery }) => delivery.status,
  invited_by: ({ sender }) => sender.email,
  created_at: ({ createdAt }) => formatTime(createdAt),
  expires_at: ({ expiresAt }) => formatTime(expiresAt),
  finished_at: ({ finishedAt }) => formatTime(finishedAt),
  id: ({ id }) => id,
};

export const exportHeaders = {
  "Content-Type": "text/csv; charset=utf-8",
  "Content-Disposition": 'attachment; filename="invitations.csv"',
};

const encoder = new TextEncoder();

/** Reads a page only as the client takes the one before, so memory stays flat. */
export async function exportInvitations(
  context: CallerContext,
  filter: InvitationFilter,
): Promise<ReadableStream<Uint8Array>> {
  const pages = pagesOf({ size: 1000 }, (request) => listInvitations(context, filter, request));

  // Read before the reply starts, while a refusal can still be a status.
  let page = await pages.next();

  return new ReadableStream({
    start(controller) {
      // Without a byte order mark, Excel reads UTF-8 as a legacy code page.
      controller.enqueue(encoder.encode(`\ufeff${lines([Object.keys(columns)])}`));
    },

    async pull(controller) {
      if (page.done) return controller.close();

      const rows = page.value.items.map((invitation) =>
        Object.values(columns).map((cell) => cell(invitation)),
      );

      controller.enqueue(encoder.encode(lines(rows)));
      page = await pages.next();
    },
  });
}

function lines(rows: (string | null)[][]): string {
  return rows.length === 0
    ? ""
    : `${Papa.unparse(rows, { escapeFormulae: formula, quotes: needsQuotes })}\r\n`;
}

/** Where a semicolon or a tab is the delimiter, a bare one would start a cell of its own. */
function needsQuotes(cell: unknown): boolean {
  return /[;\t]/.test(String(cell));
}
