import { maxBulkRows } from "../core/invitations/bulk/invite.ts";
import { UsherError } from "../core/values/errors.ts";
import type { RowFields } from "./cells.ts";
import { decodeFile } from "./decode.ts";
import { readList } from "./list.ts";
import { readTable } from "./table.ts";

const separators = /[\n,;\t|"]/g;

// An Outlook export, with about ninety quoted columns, has some 270 in a row.
const maxSeparators = 400 * maxBulkRows;

/** Rows for `inviteInBulk`, from a file as people really save or paste it. */
export function readInvitationFile(bytes: Uint8Array): RowFields[] {
  // Excel writes this first line to name the delimiter.
  const text = decodeFile(bytes).replace(/^"?sep=."?\n/i, "");

  if ((text.match(separators)?.length ?? 0) > maxSeparators) {
    throw new UsherError(
      "too_large",
      `This file has far more cells or lines than ${maxBulkRows} rows need.`,
    );
  }

  // One more than a bulk takes is enough to have it refused.
  const enough = maxBulkRows + 1;

  return readTable(text, enough) ?? readList(text, enough);
}
