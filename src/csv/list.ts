import { roleField } from "../core/values/fields.ts";
import { addressIn, hasAddress, keyword, maxTitleRows, type RowFields } from "./cells.ts";
import { unreadable } from "./decode.ts";

const roleNames = new Set<string | undefined>(roleField.options);

const isRole = (cell: string) => roleNames.has(keyword(cell));

/** Text with no header: a pasted list of addresses, or rows that each hold one. */
export function readList(text: string, maxRows: number): RowFields[] {
  const lines = text.split("\n").filter((line) => /[^\s,;|"]/.test(line));
  const start = lines.findIndex((line, index) => index === maxTitleRows || !isTitle(line));

  if (!text.includes("@"))
    throw unreadable("No address was found. Put one on each line, or name a column Email.");

  const rows = lines
    .slice(start, start + maxRows)
    .map(cellsOf)
    .map(withoutNameParts);
  const counts = rows.map((cells) => cells.filter(hasAddress).length);
  const most = Math.max(...counts);

  if (most <= 1) return oneToARow(rows, cellsOf(lines[start - 1] ?? ""));

  const looksLikeColumns =
    rows.length > 1 && counts.every((count) => count === most) && !text.includes("<");

  if (looksLikeColumns || rows.some((cells) => cells.some(isRole))) {
    throw unreadable(
      "It is ambiguous whom to invite: a line holds several addresses. Add a header that names one column Email.",
    );
  }

  return rows
    .flat()
    .filter(Boolean)
    .slice(0, maxRows)
    .map((cell) => ({ email: addressIn(cell) }));
}

/** One word with a dot in it is more likely a mistyped address, which must be reported. */
function isTitle(line: string): boolean {
  return (
    !hasAddress(line) &&
    !cellsOf(line).some((cell) => isRole(cell) || /^[^\s.]+\.\S*[a-z]$/i.test(cell))
  );
}

/** `lastTitle` may be a header of unknown names. Roles under `Job` are no roles of ours. */
function oneToARow(rows: string[][], lastTitle: string[]): RowFields[] {
  const columnWith = (test: (cell: string) => boolean) =>
    rows.find((cells) => cells.some(test))?.findIndex(test) ?? -1;

  const emailColumn = columnWith(hasAddress);
  const roleColumn = columnWith(isRole);
  const heading = lastTitle.length > 1 ? keyword(lastTitle[roleColumn]) : undefined;

  const mayBeNames =
    roleColumn < emailColumn &&
    rows.some((cells) => cells[roleColumn] && !isRole(cells[roleColumn]));

  if (heading === undefined ? mayBeNames : heading !== "role") {
    throw maybeRoles(roleColumn);
  }

  return rows.map((cells) => {
    const inRoleColumn = cells.find((cell, index) => index === roleColumn && !hasAddress(cell));
    const role = keyword(cells.find(isRole) ?? inRoleColumn);
    const hasOtherCells = cells.filter(Boolean).length > 2;

    // Among other columns, Owner is as likely a job title.
    if (role === "owner" && hasOtherCells && !heading) {
      throw maybeRoles(roleColumn);
    }

    return { email: addressIn(cells.find(hasAddress) ?? cells[emailColumn] ?? cells[0]), role };
  });
}

/** In `Doe, Jane <jane@example.com>` the first cell is part of a name, and no address. */
function withoutNameParts(cells: string[]): string[] {
  const isPartOfName = (cell: string, index: number) =>
    !hasAddress(cell) && !cell.includes(".") && cells[index + 1]?.includes("<");

  const doubtful = cells.findIndex((cell, index) => isRole(cell) && isPartOfName(cell, index));
  if (doubtful >= 0) throw maybeRoles(doubtful);

  return cells.filter((cell, index) => !isPartOfName(cell, index));
}

function maybeRoles(column: number): Error {
  return unreadable(
    `It is ambiguous whether column ${column + 1} holds roles. Add a header with Email and, for roles, Role.`,
  );
}

function cellsOf(line: string): string[] {
  const cells = [""];

  for (const [piece] of line.matchAll(/"[^"]*"|[,;\t|]|[^",;\t|]+|"/g)) {
    if (/^[,;\t|]$/.test(piece)) cells.push("");
    else cells[cells.length - 1] += piece.replaceAll('"', "");
  }

  return cells.flatMap((cell) => {
    const words = cell.trim().split(/\s+/);

    return words.every((word) => hasAddress(word) || isRole(word)) && !cell.includes("<")
      ? words
      : [cell.trim()];
  });
}
