import { addressIn, hasAddress } from "../addresses.ts";
import { readHeading } from "../words/headings.ts";
import { decodeText } from "./decode.ts";
import { writeRows } from "./delimited.ts";

interface Property {
  /** Apple ties a label to an address by giving both one group, as in `item1.EMAIL`. */
  group: string;
  name: string;
  parameters: string;
  value: string;
}

// A home address is never chosen unasked, so it is in a column that has to be named.
const header = ["Email", "Email or home email"];

const propertyStart = /^(?:([\w-]+)\.)?([\w-]+)(?=[;:])/;
const wanted = new Set(["BEGIN", "END", "KIND", "EMAIL", "X-ABLABEL"]);

export function isVCard(opening: string): boolean {
  return /^BEGIN:VCARD/i.test(opening);
}

/** vCard 2.1, 3 or 4 as CSV, with one row for each contact who has an address. */
export function textOfVCards(text: string): string {
  const rows = cardsIn(text)
    .map(rowOf)
    .filter((cells) => cells.some(Boolean));

  return writeRows([header, ...rows]);
}

function cardsIn(text: string): Property[][] {
  const cards: Property[][] = [];
  let isAgentNext = false;
  let isInAgent = false;

  for (const line of unfolded(text)) {
    const property = propertyOf(line);

    // Version 2.1 puts a whole card for someone's assistant inside theirs.
    if (property?.name === "BEGIN" && isAgentNext) isInAgent = true;
    else if (property?.name === "BEGIN") cards.push([]);
    else if (property?.name === "END") isInAgent = false;
    else if (property && !isInAgent) cards.at(-1)?.push(property);

    isAgentNext = /^AGENT:\s*$/i.test(line);
  }

  return cards;
}

/** A line goes on after a leading space or, in quoted-printable, after a closing `=`. */
function* unfolded(text: string): Generator<string> {
  let parts: string[] = [];
  let isQuoted = false;

  for (const [line] of text.replaceAll("\ufeff", "").matchAll(/.+/g)) {
    const last = parts.at(-1);

    if (isQuoted && last?.endsWith("=")) {
      parts.splice(-1, 1, last.slice(0, -1), line);
    } else if (last !== undefined && /^[ \t]/.test(line)) {
      parts.push(line.slice(1));
    } else {
      yield parts.join("");
      parts = [line];
      isQuoted = isQuotedPrintable(line.split(":", 1).join());
    }
  }

  yield parts.join("");
}

const isQuotedPrintable = (parameters: string) => /quoted-printable/i.test(parameters);

function propertyOf(line: string): Property | undefined {
  const [start, group = "", name = ""] = propertyStart.exec(line) ?? [];
  if (!start || !wanted.has(name.toUpperCase())) return undefined;

  // A parameter in quotes may hold a colon.
  const colon = line.replace(/"[^"]*"/g, (quoted) => " ".repeat(quoted.length)).indexOf(":");
  const parameters = line.slice(start.length, colon);
  const value = line.slice(colon + 1);

  return {
    group: group.toLowerCase(),
    name: name.toUpperCase(),
    parameters,
    value: isQuotedPrintable(parameters) ? unquoted(value) : value.replace(/\\([,;:\\])/g, "$1"),
  };
}

function unquoted(value: string): string {
  const bytes = [...value.slice(0, 1000).matchAll(/=([\da-f]{2})|./gi)].map(([character, hex]) =>
    hex ? Number.parseInt(hex, 16) : Math.min(character.charCodeAt(0), 0xff),
  );

  return decodeText(Uint8Array.from(bytes));
}

/** A work address comes first, then the preferred one, then the first. */
function rowOf(card: Property[]): string[] {
  const named = (wantedName: string) => card.filter(({ name }) => name === wantedName);
  const labels = new Map(named("X-ABLABEL").map(({ group, value }) => [group, value.slice(0, 60)]));

  if (named("KIND").some(({ value }) => /^group/i.test(value))) return [];

  const addresses = named("EMAIL")
    .filter(({ value }) => hasAddress(value))
    .map(({ group, parameters, value }) => {
      const label = labels.get(group) ?? "";
      const labelKind = label && !/other/i.test(label) && readHeading(`${label} email`).addressKind;
      const isWork = /\bwork\b/i.test(parameters) || labelKind === "work";
      const preference = /\bpref\b(?:="?(\d{1,3}))?/i.exec(parameters);

      return {
        address: addressIn(value),
        isHome: !isWork && (/\bhome\b/i.test(parameters) || labelKind === "other"),
        rank: (isWork ? 0 : 2000) + (preference ? Number(preference[1] ?? 1) : 1000),
      };
    })
    .toSorted((first, second) => first.rank - second.rank);

  const own = addresses.find(({ isHome }) => !isHome);

  return [own?.address ?? "", (own ?? addresses[0])?.address ?? ""];
}
