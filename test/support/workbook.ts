import { strToU8, zipSync } from "fflate/browser";

const escaped = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");

export function zipOf(parts) {
  const entries = Object.entries(parts).map(([path, text]) => [path, strToU8(text)]);

  return zipSync(Object.fromEntries(entries), { level: 1 });
}

export const relationsOf = (targets) =>
  `<Relationships>${targets.map((target, index) => `<Relationship Id="rId${index + 1}" Target="${target}"/>`).join("")}</Relationships>`;

export const sheetOf = (rows, after = "") =>
  `<?xml version="1.0"?>\n<worksheet><sheetData>${rows}</sheetData>${after}</worksheet>`;

const lettersOf = (column) =>
  (column >= 26 ? lettersOf(Math.floor(column / 26) - 1) : "") +
  String.fromCharCode(65 + (column % 26));

/**
 * An .xlsx as Excel lays it out, with shared strings and without empty cells. A sheet is its rows
 * or its XML. Parts are numbered backwards, so that only the workbook's own list gives the order.
 */
export function workbookOf(sheets, { hidden = [], parts = {} } = {}) {
  const strings = [];

  const cellOf = (text, reference) =>
    text
      ? `<c r="${reference}" s="1" t="s"><v>${strings.push(`<si><t>${escaped(text)}</t></si>`) - 1}</v></c>`
      : "";

  const rowOf = (cells, row) =>
    `<row r="${row + 1}">${cells.map((text, column) => cellOf(text, lettersOf(column) + (row + 1))).join("")}</row>`;

  const paths = sheets.map((_, index) => `worksheets/sheet${sheets.length - index}.xml`);

  const contents = sheets.map((sheet, index) => [
    `xl/${paths[index]}`,
    typeof sheet === "string" ? sheet : sheetOf(sheet.map(rowOf).join("")),
  ]);

  const listed = sheets.map(
    (_, index) =>
      `<sheet name="Sheet ${index}" ${hidden.includes(index) ? 'state="hidden"' : ""} r:id="rId${index + 1}"/>`,
  );

  return zipOf({
    "xl/workbook.xml": `<workbook><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relationsOf(paths),
    ...Object.fromEntries(contents),
    "xl/sharedStrings.xml": `<sst>${strings.join("")}</sst>`,
    ...parts,
  });
}

/** The archive with every size that it declares for an unpacked part set to one byte. */
export function understated(archive) {
  const copy = archive.slice();
  const view = new DataView(copy.buffer);

  // By the signature of a part's own header, and of its entry in the directory.
  const sizeOffsets = new Map([
    [0x04034b50, 22],
    [0x02014b50, 24],
  ]);

  for (let at = 0; at < copy.length - 30; at++) {
    const offset = sizeOffsets.get(view.getUint32(at, true));
    if (offset) view.setUint32(at + offset, 1, true);
  }

  return copy;
}
