import { UsherError } from "../core/values/errors.ts";

const notText: [signature: number[], kind: string][] = [
  [[0x50, 0x4b, 0x03, 0x04], "a workbook (.xlsx, .ods or .numbers) or a zip archive"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel workbook (.xls)"],
  [[0x25, 0x50, 0x44, 0x46], "a PDF"],
  [[0x1f, 0x8b], "a gzip archive"],
];

export function unreadable(cause: string): UsherError {
  return new UsherError("invalid_request", cause, { fields: [{ pointer: "", detail: cause }] });
}

/** The text of a file in any encoding that spreadsheets save, with `\n` for every line end. */
export function decodeFile(bytes: Uint8Array): string {
  for (const [signature, kind] of notText) {
    if (signature.every((byte, index) => bytes[index] === byte)) {
      throw unreadable(`This file is ${kind}. Save it as CSV and send that.`);
    }
  }

  const text = decode(bytes)
    .replace(/^\ufeff+/, "")
    .replace(/\r{1,2}\n|\r/g, "\n");

  // Old tools end a file with Ctrl-Z, and some pad it with NULs.
  let end = text.length;
  while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--;

  const content = text.slice(0, end);

  if (content.includes("\0"))
    throw unreadable("This file is not text. Save it as CSV and send that.");

  return content;
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);

  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
  } catch {
    return decodeMixed(bytes);
  }
}

/** Run by run, so that one stray byte in a UTF-8 file does not turn every `ü` into `Ã¼`. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();

  // Windows-1252 has one character for each byte, so positions in the text are positions in the file.
  const legacy = new TextDecoder("windows-1252").decode(bytes);

  return legacy.replace(/\P{ASCII}{2,}/gu, (run, start: number) => {
    const text = utf8.decode(bytes.subarray(start, start + run.length));

    return text.includes("\ufffd") ? run : text;
  });
}

/** By the byte order mark or, without one, by the zero half of each ASCII character. */
function utf16Encoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && third && second === 0 && fourth === 0))
    return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (second && fourth && first === 0 && third === 0))
    return "utf-16be";

  return undefined;
}
