import { createReadStream } from "node:fs";
import { TextDecoder } from "node:util";
import { type ParsedElementInfo, Tokenizer, TokenParser } from "@streamparser/json";
import { CliError } from "../failure.ts";
import { markedEncoding } from "../text-file.ts";
import { exactNumber } from "./exact-numbers.ts";

export interface Entry {
  value: unknown;

  /** The name of the list that it was taken out of, if that has one. */
  list: string | undefined;

  /** The file and the line where it ends. */
  place: string;
}

const organizationPaths = ["$", "$.*", "$.organizations.*"];

const paths = [
  ...organizationPaths.flatMap((path) => [path, `${path}.members.*`, `${path}.invitations.*`]),
  "$.data.*",
  "$.*.data.*",
];

class ExactTokenizer extends Tokenizer {
  protected override parseNumber(text: string): number {
    return exactNumber(text) as number;
  }
}

/**
 * Reads any number of JSON documents. The items of each list that can be long come one by one, and
 * after them what held them, with that list empty.
 */
export async function* entriesOf(path: string): AsyncGenerator<Entry> {
  const tokenizer = new ExactTokenizer();
  const parser = new TokenParser({ paths, separator: "" });
  const ready: Entry[] = [];
  let line = 1;

  tokenizer.onToken = (token) => parser.write(token);

  parser.onValue = ({ value, parent, stack }: ParsedElementInfo) => {
    if (Array.isArray(parent)) parent.pop();
    else if (parent || Array.isArray(value)) return;

    const key = stack.at(-1)?.key;

    ready.push({
      value,
      list: typeof key === "string" ? key : undefined,
      place: `${path}:${line}`,
    });
  };

  for await (const text of textOf(path)) {
    for (const piece of text.split(/(?<=\n)/)) {
      // Files that were joined keep their byte order marks, and old tools end one with Ctrl-Z.
      const json = piece.replace(/(?<=^|\})\ufeff+(?=[{[])|\cZ\s*$/g, "");

      orFail(() => tokenizer.write(json), `${path}:${line} is not valid JSON.`);
      if (piece.endsWith("\n")) line++;
    }

    yield* ready.splice(0);
  }

  orFail(() => {
    tokenizer.end();
    parser.end();
  }, `${path} ends in the middle of its JSON. Save it again.`);

  yield* ready;
}

async function* textOf(path: string): AsyncGenerator<string> {
  // A guess at a code page could change a name without anyone noticing.
  const fault = `${path} is not UTF-8 text. Save the file as UTF-8.`;
  let decoder: TextDecoder | undefined;

  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(markedEncoding(chunk), { fatal: true });

    const text = orFail(() => decoder?.decode(chunk, { stream: true }), fault) ?? "";
    if (text.includes("\0")) throw new CliError(fault);

    yield text;
  }

  orFail(() => decoder?.decode(), fault);
}

function orFail<Result>(attempt: () => Result, message: string): Result {
  try {
    return attempt();
  } catch {
    throw new CliError(message);
  }
}
