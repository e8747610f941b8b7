import { hasAddress, linkTarget } from "../../addresses.ts";
import { plainAttributes, visitXml } from "./xml.ts";

export interface Cell {
  row: number;

  /** From 0. */
  column: number;
  text: string;
}

export interface SheetSource {
  pieces: Uint8Array[] | undefined;
  sharedStrings: string[];

  /** The target of each hyperlink, by its id. */
  links: Map<string | undefined, string>;

  /** Called with all text that is read, and throws when there has been too much. */
  count(text: string): void;
}

/** The cells that hold something. A cell that shows a name and links to an address gives both. */
export function cellsOf({ pieces, sharedStrings, links, count }: SheetSource): Cell[] {
  const cells = new Map<string, Cell>();
  const linkedCells = new Set<Cell>();
  const reader = textReader();
  let place = { row: 0, column: -1 };
  let type: string | undefined;

  function link(cell: Cell | undefined, target = ""): void {
    if (!cell || linkedCells.has(cell) || !/^mailto:/i.test(target)) return;

    linkedCells.add(cell);

    const address = linkTarget(target.slice("mailto:".length, 1000));
    if (cell.text.includes("@") || !hasAddress(address)) return;

    count(address);
    cell.text = `${cell.text} <${address}>`;
  }

  function closeCell(): void {
    const { value, formula } = reader.take();
    const text = textOf(type, value, sharedStrings);
    if (!text) return;

    const cell = { ...place, text };

    count(text);
    cells.set(keyOf(place), cell);
    link(cell, /^HYPERLINK\("([^"]*)"\s*[,;)]/i.exec(formula)?.[1]);
  }

  visitXml(pieces, {
    text: reader.text,

    open(name, attributes) {
      reader.open(name);

      if (name === "row") place = { row: Number(attributes().r) || place.row + 1, column: -1 };

      if (name === "c") {
        place = placeOf(attributes().r) ?? { row: place.row, column: place.column + 1 };
        type = attributes().t;
      }

      if (name === "hyperlink") {
        const { ref, id } = plainAttributes(attributes());
        const linked = placeOf(ref);

        link(linked && cells.get(keyOf(linked)), links.get(id));
      }
    },

    close(name) {
      reader.close(name);
      if (name === "c") closeCell();
    },
  });

  return [...cells.values()];
}

export function sharedStringsIn(pieces: Uint8Array[] | undefined): string[] {
  const strings: string[] = [];
  const reader = textReader();

  visitXml(pieces, {
    open: reader.open,
    text: reader.text,

    close(name) {
      reader.close(name);
      if (name === "si") strings.push(reader.take().value);
    },
  });

  return strings;
}

/** Joins the runs of rich text, and leaves out the reading aids that Japanese text carries. */
function textReader() {
  let read = { value: "", formula: "" };
  let element = "";
  let isReadingAid = false;

  return {
    open(name: string) {
      element = name;
      if (name === "rPh") isReadingAid = true;
    },

    close(name: string) {
      element = "";
      if (name === "rPh") isReadingAid = false;
    },

    text(text: string) {
      if (element === "f") read.formula += text;
      if (element === "v" || (element === "t" && !isReadingAid)) read.value += text;
    },

    take() {
      const { value, formula } = read;
      read = { value: "", formula: "" };

      return { value: unescaped(value), formula };
    },
  };
}

/** Excel writes a control character as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
}

function textOf(type: string | undefined, value: string, sharedStrings: string[]): string {
  if (type === "s") return sharedStrings[Number.parseInt(value, 10)] ?? "";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";

  return type === "e" ? "" : value;
}

const keyOf = ({ row, column }: Omit<Cell, "text">) => `${row} ${column}`;

/** From a reference such as `AB12`. */
function placeOf(reference = ""): Omit<Cell, "text"> | undefined {
  const [, letters, row] = /^([A-Z]{1,3})(\d{1,7})/.exec(reference) ?? [];
  if (!letters) return undefined;

  const number = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);

  return { row: Number(row), column: number - 1 };
}
