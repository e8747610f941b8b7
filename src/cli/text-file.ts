import { readFileSync } from "node:fs";
import { CliError } from "./failure.ts";

/** A file that a person saved, on any system, with `\n` for every line end. */
export function readTextFile(path: string): string {
  const bytes = readBytes(path);

  const text = new TextDecoder(markedEncoding(bytes))
    .decode(bytes)
    .replace(/\r*\n|\r/g, "\n")

    // Files that were joined keep their byte order marks, and old tools end one with Ctrl-Z.
    .replace(/^\ufeff+/gm, "")
    .replace(/\cZ\n*$/, "");

  // A guess at a code page could change a name or a key without anyone noticing.
  const damaged = text.split("\n").findIndex((line) => /[\0\ufffd]/.test(line));

  if (damaged >= 0)
    throw new CliError(
      `Bad configuration. ${path}:${damaged + 1} is not UTF-8 text. Save the file as UTF-8.`,
    );

  return text;
}

/** The encoding that a byte order mark names. Without one, it is UTF-8. */
export function markedEncoding([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";

  return "utf-8";
}

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new CliError(`${path} cannot be read. ${(error as Error).message}`);
  }
}
