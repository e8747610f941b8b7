/// <reference path="./saxen.d.ts" />
import { decode, Parser } from "saxen";
import { tooMuch } from "../../refusals.ts";
import { damaged } from "./unpack.ts";

export type Attributes = Partial<Record<string, string>>;

/** Names come without their namespace prefix, which each program chooses for itself. */
interface Visitor {
  open?(name: string, attributes: () => Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

const maxDepth = 64;
const maxElements = 50_000;
const sliceBytes = 64 * 1024;

// A cell holds at most 32,767 characters. The parser keeps an unfinished tag and reads it again.
const maxBytesBetweenTags = 4 * sliceBytes;

const localName = (name: string) => name.slice(name.indexOf(":") + 1);

/** Streams a part through the visitor. The parser expands no entities but XML's own. */
export function visitXml(pieces: Uint8Array[] | undefined, visitor: Visitor): void {
  if (!pieces) return;

  const decoder = new TextDecoder();
  let depth = 0;
  let bytesSinceTag = 0;

  const parser = new Parser()
    .on("openTag", (name, attributes) => {
      bytesSinceTag = 0;
      if (++depth > maxDepth) throw damaged();

      visitor.open?.(localName(name), attributes);
    })
    .on("closeTag", (name) => {
      depth--;
      visitor.close?.(localName(name));
    })
    .on("text", (text) => visitor.text?.(decode(text)))
    .on("cdata", (text) => visitor.text?.(text))
    .on("error", () => {
      throw damaged();
    });

  for (const piece of pieces) {
    for (let start = 0; start < piece.length; start += sliceBytes) {
      const slice = piece.subarray(start, start + sliceBytes);

      bytesSinceTag += slice.length;
      if (bytesSinceTag > maxBytesBetweenTags) throw damaged();

      parser.write(decoder.decode(slice, { stream: true }));
    }
  }

  parser.end();
}

/** The attributes of each element of this name, with their entities decoded. */
export function elementsIn(pieces: Uint8Array[] | undefined, wanted: string): Attributes[] {
  const elements: Attributes[] = [];

  visitXml(pieces, {
    open(name, attributes) {
      if (name === wanted) elements.push(plainAttributes(attributes()));
      if (elements.length > maxElements)
        throw tooMuch("This workbook has too many sheets or links.");
    },
  });

  return elements;
}

export function plainAttributes(attributes: Attributes): Attributes {
  return Object.fromEntries(
    Object.entries(attributes).map(([name, value = ""]) => [localName(name), decode(value)]),
  );
}
