import { CliError } from "../failure.ts";

// Node's parseEnv would do, but it cuts a value at any # and skips what it cannot read, in silence.

export interface Vars {
  values: Record<string, string>;

  /** Where the file could have been meant in another way than it was read. */
  notes: string[];
}

interface Value {
  text: string;
  doubt?: string;
}

/** What is wrong with a value, in words that never quote it, since it may be a secret. */
class Malformed extends Error {}

const assignment = /^\s*(?:export\s+)?([\w.-]+)\s*=(.*)$/s;
const blankOrComment = /^\s*(#|$)/;

export function parseVars(text: string, path: string): Vars {
  const values = new Map<string, string>();
  const notes: string[] = [];
  const lines = text.split("\n").entries();

  for (const [index, line] of lines) {
    if (blankOrComment.test(line)) continue;

    const place = `${path}:${index + 1}`;
    const [, name, written = ""] = assignment.exec(line) ?? [];

    if (!name) throw new CliError(`Bad configuration. ${place} is not NAME=value, or a # comment.`);

    try {
      const { text, doubt } = readValue(written, () => lines.next().value?.[1]);

      if (doubt) notes.push(`${place}: ${name} ${doubt}.`);
      if (values.has(name)) notes.push(`${place}: ${name} is set again, and this line wins.`);

      values.set(name, text);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;

      throw new CliError(`Bad configuration. ${place}: ${name} ${error.message}.`);
    }
  }

  return { values: Object.fromEntries(values), notes };
}

function readValue(written: string, nextLine: () => string | undefined): Value {
  const value = written.trimStart();

  if (/^[“”„‘’]/.test(value)) throw new Malformed("is in curly quotes. Use straight ones");

  return /^["'`]/.test(value) ? readQuoted(value, nextLine) : readBare(value);
}

/** As in a shell, a # is a comment only after a space. One that starts the value is a colour's. */
function readBare(value: string): Value {
  const start = value.search(/^#(\s|$)|\s#/);
  if (start < 0) return { text: value.trimEnd() };

  const text = value.slice(0, start).trimEnd();
  const isPlainlyComment = /^\s?#+(\s|$)/.test(value.slice(start));

  if (isPlainlyComment) return { text };

  return { text, doubt: "ends at the #. If that is part of the value, put the value in quotes" };
}

function readQuoted(value: string, nextLine: () => string | undefined): Value {
  const quote = value.charAt(0);
  let rest = value.slice(1);

  while (!rest.includes(quote)) {
    const line = nextLine();

    // Otherwise a later line's quote would close it, and swallow the settings in between.
    if (line === undefined || /^(export )?[A-Z][A-Z\d_]*=[^=]/.test(line))
      throw new Malformed("opens a quote that is not closed");

    rest += `\n${line}`;
  }

  const end = rest.indexOf(quote);
  const text = rest.slice(0, end);

  if (!blankOrComment.test(rest.slice(end + 1)))
    throw new Malformed("goes on after its closing quote. Put all of it in quotes of another kind");

  return { text: quote === '"' ? text.replaceAll("\\n", "\n") : text };
}
