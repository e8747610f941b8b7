import { maxBulkBytes } from "../../../core/invitations/bulk/invite.ts";
import { hasAddress } from "../../addresses.ts";
import { findHeader } from "../../find-header.ts";
import { noAddress, tooMuch, unreadable } from "../../refusals.ts";
import { maxSeparators, writeRows } from "../delimited.ts";
import { type Cell, cellsOf, sharedStringsIn } from "./sheet.ts";
import { type Parts, unpack } from "./unpack.ts";
import { elementsIn } from "./xml.ts";

// Each is an object for a moment, which costs far more than a cell of CSV.
const maxFilledCells = 250_000;

/** The first visible sheet that has addresses, as CSV. */
export async function textOfWorkbook(bytes: Uint8Array): Promise<string> {
  let coverSheet: string | undefined;

  for (const rows of sheetsOf(await unpack(bytes))) {
    const addresses = rows.flat().filter(hasAddress).length;
    if (addresses === 0) continue;

    const text = writeRows(rows).replaceAll(/\r\n?/g, "\n").replaceAll("\0", "");
    if (addresses > 1 || findHeader(text)) return text;

    // One address under no heading may only say whom to ask about the sheets that follow.
    coverSheet ??= text;
  }

  if (coverSheet === undefined) throw noAddress();

  return coverSheet;
}

function* sheetsOf(parts: Parts): Generator<string[][]> {
  const workbook = "xl/workbook.xml";

  if (!parts.has(workbook)) {
    throw unreadable(
      "This is a zip archive, or a workbook of another kind than .xlsx. Save it as .xlsx or CSV.",
    );
  }

  const targets = relationsOf(parts, workbook);
  const paths = elementsIn(parts.get(workbook), "sheet")
    .filter(({ state = "visible" }) => state === "visible")
    .map(({ id }) => pathOf(targets.get(id)));

  const strings = [...parts.keys()].find((path) => /^xl\/sharedstrings/.test(path));
  const sharedStrings = sharedStringsIn(parts.get(strings ?? ""));
  const budget = textBudget();

  for (const path of new Set(paths)) {
    const links = relationsOf(parts, path);
    const cells = cellsOf({ pieces: parts.get(path), sharedStrings, links, count: budget.count });

    yield rowsOf(cells, budget.pad);
  }
}

function relationsOf(parts: Parts, path: string): Map<string | undefined, string> {
  const name = path.lastIndexOf("/") + 1;
  const pieces = parts.get(`${path.slice(0, name)}_rels/${path.slice(name)}.rels`);

  return new Map(elementsIn(pieces, "Relationship").map(({ Id, Target = "" }) => [Id, Target]));
}

function pathOf(target = ""): string {
  return (
    target.startsWith("/") ? target.slice(1, 200) : `xl/${target.slice(0, 200)}`
  ).toLowerCase();
}

/** A small workbook can repeat one long string, or put a cell in its last column, without end. */
function textBudget() {
  const spent = { length: 0, filled: 0, cells: 0 };

  function check(): void {
    if (spent.length > maxBulkBytes || spent.filled > maxFilledCells || spent.cells > maxSeparators)
      throw tooMuch("This workbook has far more cells or text than a list of people needs.");
  }

  return {
    count(text: string) {
      spent.length += text.length;
      spent.filled++;
      check();
    },

    pad(cells: number) {
      spent.cells += cells;
      check();
    },
  };
}

function rowsOf(cells: Cell[], pad: (cells: number) => void): string[][] {
  const width = cells.reduce((widest, { column }) => Math.max(widest, column + 1), 0);
  const rows = [...Map.groupBy(cells, ({ row }) => row).values()];

  pad(width * rows.length);

  return rows.map((filled) => {
    const row = new Array<string>(width).fill("");
    for (const { column, text } of filled) row[column] = text;

    return row;
  });
}
