import { createReadStream } from "node:fs";

const lineFeed = 0x0a;

/** Far above any row that D1 can hold, even with every character escaped. */
const longestLine = 64 * 2 ** 20;

export class LineTooLong extends Error {}

/**
 * Each line's bytes, with its line feed. Node's readline also ends a line at a carriage return or
 * U+2028, and has no limit.
 */
export async function* linesOf(path: string): AsyncGenerator<Buffer> {
  let pieces: Buffer[] = [];
  let length = 0;

  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    let start = 0;

    for (let end = chunk.indexOf(lineFeed); end >= 0; end = chunk.indexOf(lineFeed, start)) {
      yield Buffer.concat([...pieces, chunk.subarray(start, end + 1)]);

      pieces = [];
      length = 0;
      start = end + 1;
    }

    pieces.push(chunk.subarray(start));
    length += chunk.length - start;

    if (length > longestLine) throw new LineTooLong();
  }

  if (length > 0) yield Buffer.concat(pieces);
}

/** Joins short lines, because a write for each would take longer than everything else. */
export function* inChunks(lines: Iterable<string>): Generator<string> {
  let chunk = "";

  for (const line of lines) {
    chunk += line;
    if (chunk.length < 2 ** 16) continue;

    yield chunk;
    chunk = "";
  }

  yield chunk;
}
