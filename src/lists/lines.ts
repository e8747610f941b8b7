import { plainWords } from "../core/values/text.ts";
import { addressesIn, mayBeMistyped, withoutInvisible } from "./addresses.ts";
import { roleIn } from "./words/roles.ts";

/** A line of text that has no header above it. */
export interface Line {
  cells: string[];

  /** The addresses in each cell. */
  found: string[][];

  /** It has a label or names in a mail's form, so it is running text and no row of a table. */
  isRunningText: boolean;
}

// The last three delimiters are the commas and the semicolon of Chinese and Japanese keyboards.
const pieces =
  /"[^"]*"|\([^()]*\)|<[^<>]*>|[,;\t|\uff0c\uff1b\u3001]|[^"(<,;\t|\uff0c\uff1b\u3001]+|["(<]/g;
const delimiter = /^[,;\t|\uff0c\uff1b\u3001]$/;

// A bullet, a number or a mail's quote mark.
const listMark = /^(?:[-*>\u2022][-*>\u2022 ]*|\d{1,4}[.)] )/;
const label = /^\p{L}{1,20} ?:/u;

// What stands before an address in a sentence, in each language.
const leadingWords = new Set("and or to cc bcc invite add also y o et ou und oder an e".split(" "));

export function readLine(text: string): Line {
  const line = withoutInvisible(text).replace(/^ +/, "").replace(listMark, "");
  const cells = cellsOf(line);

  return {
    cells,
    found: cells.map(addressesInCell),
    isRunningText: label.test(line) || line.includes("<"),
  };
}

/** Each address, and each word that was probably meant as one. */
export function entriesOf({ cells, found }: Line): string[] {
  return cells.flatMap((cell, index) => {
    const addresses = found[index] ?? [];

    // In `St.Clair, Ana <ana@example.com>` the first cell is part of a name.
    const mayBeName = /^\p{Lu}/u.test(cell) && cells[index + 1]?.includes("<");

    return addresses.length === 0 && mayBeMistyped(cell) && !mayBeName ? [cell] : addresses;
  });
}

function cellsOf(line: string): string[] {
  const cells = [""];

  for (const [piece] of line.matchAll(pieces)) {
    if (delimiter.test(piece)) cells.push("");
    else cells[cells.length - 1] += piece;
  }

  return cells.flatMap((cell) =>
    splitAtSpaces(
      cell
        .trim()
        .replace(/^"([^"]*)"$/, "$1")
        .trim(),
    ),
  );
}

/** Spaces part cells where they align columns, or stand between an address and its role. */
function splitAtSpaces(cell: string): string[] {
  if (!cell.includes("@") || cell.includes("<")) return [cell];

  const words = cell.split(/\s+/);
  const isAddressOrRole = (word: string) => word.includes("@") || roleIn(word);

  return words.every(isAddressOrRole) ? words : cell.split(/\s{2,}/);
}

/** `ana ruiz@example.com` is given back whole to be reported, and does not invite `ruiz`. */
function addressesInCell(cell: string): string[] {
  if (!cell.includes("@")) return [];

  const addresses = addressesIn(cell);
  const [, before, address] = /^([\p{L}._-]+) ([^\s"'<([]+)$/u.exec(cell) ?? [];
  const [word] = plainWords(before ?? "");

  if (!word || !address || leadingWords.has(word) || addresses.length === 0) return addresses;

  const isTheirName = /^\p{Lu}/u.test(cell) && address.toLowerCase().startsWith(word.charAt(0));

  return isTheirName ? addresses : [cell];
}
