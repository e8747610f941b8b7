import { findTables } from "./find-tables.ts";
import { limitSeparators, withoutLineQuotes } from "./formats/delimited.ts";
import type { ColumnChoices, List } from "./list.ts";
import { readPasted } from "./pasted.ts";
import { noAddress, tooMuch } from "./refusals.ts";
import { readTable } from "./table.ts";

// Pasted text may give a name, a title and a phone number a line each.
const linesPerRow = 5;

/** The people in a list as it was saved or pasted. `textOfFile` and `textOfPaste` give its text. */
export function readList(text: string, maxRows: number, choices: ColumnChoices = {}): List {
  limitSeparators(text);

  // Excel writes this first line to name the delimiter.
  const content = withoutLineQuotes(text.replace(/^"?sep=."?\n/i, ""));
  const maxLines = linesPerRow * maxRows;

  const lists = findTables(content, maxLines).map((table) => readTable(table, choices));
  const [first = readPasted(content, maxLines, choices), ...others] = lists;
  const rows = [first, ...others].flatMap((list) => list.rows);
  const obstacles = [first, ...others].flatMap((list) => list.obstacles);

  if (rows.length === 0) throw noAddress();
  if (rows.length > maxRows)
    throw tooMuch(`This list has more than ${maxRows.toLocaleString("en")} rows. Split it.`);

  return { ...first, rows, obstacles };
}
