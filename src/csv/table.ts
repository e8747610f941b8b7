import Papa from "papaparse";
import { plainWords } from "../core/values/text.ts";
import {
  addressIn,
  hasAddress,
  keyword,
  maxTitleRows,
  plainText,
  type RowFields,
} from "./cells.ts";
import { unreadable } from "./decode.ts";

const delimiters = [",", ";", "\t", "|"];

/** Headings without case, spaces or punctuation. A file's exact one wins over its looser ones. */
const emailHeadings = [
  /^(e?mail|e?mailaddress|emailadresse|email1value|correo|correoelectronico|courriel|adresseemail)(e?s)?$/,
  /^(work|primary|business|invitee|user|member|contact)?(email|emailaddress)(1|id)?$/,
];

const otherHeadings = {
  role: /^(role|rol|rolle|funcao)$/,
  message: /^message$/,
  locale: /^locale$/,
};

/** The rows under a header that names an address column, or null when there is no such header. */
export function readTable(text: string, maxRows: number): RowFields[] | null {
  const table = findHeader(text);
  if (!table) return null;

  const { delimiter, headings, position } = table;
  const { data, fault } = parse(text, delimiter, position + 1 + maxRows);

  if (fault)
    throw unreadable(
      `A quote is misplaced or never closed, near line ${text.slice(0, fault.index).split("\n").length}.`,
    );

  const email =
    emailHeadings
      .map((pattern) => columnOf(headings, pattern, "address"))
      .find((index) => index >= 0) ?? 0;
  const role = columnOf(headings, otherHeadings.role, "role");
  const message = columnOf(headings, otherHeadings.message, "message");
  const locale = columnOf(headings, otherHeadings.locale, "locale");

  return data.slice(position + 1).map((cells) => ({
    email: addressIn(cells[email]),
    role: keyword(cells[role]),
    message: plainText(cells[message]) || undefined,
    locale: keyword(cells[locale]),
  }));
}

/** The delimiter that splits the header into the most columns is the file's. */
function findHeader(text: string) {
  const candidates = delimiters.flatMap((delimiter) => {
    const top = parse(text, delimiter, maxTitleRows).data;
    const position = headerPosition(top);
    const headings = top[position]?.map(normalize);

    return headings ? [{ delimiter, position, headings }] : [];
  });

  return candidates.toSorted((first, second) => second.headings.length - first.headings.length)[0];
}

/** A title such as `Emails` reads like a header of one column, and gives way to one below it. */
function headerPosition(rows: string[][]): number {
  let position = -1;

  for (const [index, cells] of rows.entries()) {
    if (position >= 0 && cells.some(hasAddress)) break;
    if (!isHeader(cells)) continue;

    position = index;
    if (cells.filter(Boolean).length > 1) break;
  }

  return position;
}

function isHeader(cells: string[]): boolean {
  const namesAddresses = (cell: string) =>
    emailHeadings.some((pattern) => pattern.test(normalize(cell)));

  return cells.some(namesAddresses) && !cells.some(hasAddress);
}

function columnOf(headings: string[], pattern: RegExp, what: string): number {
  const matching = headings.flatMap((heading, index) => (pattern.test(heading) ? [index] : []));

  if (matching.length > 1) {
    const columns = matching
      .slice(0, 2)
      .map((index) => index + 1)
      .join(" and ");
    throw unreadable(
      `It is ambiguous which column holds the ${what}: columns ${columns} both could. Keep one.`,
    );
  }

  return matching[0] ?? -1;
}

/** Stops after `limit` rows that hold something, so that a huge file is refused quickly. */
function parse(text: string, delimiter: string, limit: number) {
  const data: string[][] = [];
  let fault: Papa.ParseError | undefined;

  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    skipEmptyLines: "greedy",
    step(result, parser) {
      data.push(result.data);
      fault ??= result.errors[0];
      if (data.length >= limit) parser.abort();
    },
  });

  return { data, fault };
}

function normalize(heading: string): string {
  return plainWords(heading).join("");
}
