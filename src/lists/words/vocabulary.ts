import { plainWords } from "../../core/values/text.ts";

// Longer text is a sentence, and neither a heading nor a mark.
const maxLabelLength = 120;
const maxCompoundLength = 32;

/**
 * Makes a function that gives the meaning of each word in a heading or a short value. `words` has
 * the words of each meaning, parted by spaces.
 */
export function vocabulary<Meaning extends string>(words: Record<Meaning, string>) {
  let meanings: Map<string, Meaning> | undefined;

  return (label = ""): (Meaning | "unknown")[] => {
    if (label.length > maxLabelLength) return ["unknown"];

    meanings ??= indexOf(words);
    const known = meanings;

    return wordsOf(label).flatMap<Meaning | "unknown">((word) => lookUp(known, word) ?? "unknown");
  };
}

function indexOf<Meaning extends string>(words: Record<Meaning, string>): Map<string, Meaning> {
  const entries = Object.entries<string>(words).flatMap(([meaning, list]) =>
    list
      .split(/\s+/)
      .flatMap(spellingsOf)
      .map((spelling) => [spelling, meaning as Meaning] as const),
  );

  return new Map(entries);
}

/** The second spelling has no accented letters at all, so `Rôle` is known in any code page. */
function spellingsOf(word: string): string[] {
  const ascii = word.replace(/\P{ASCII}/gu, "").toLowerCase();

  return ascii.length === word.length ? [ascii] : [plainWords(word).join(""), ascii];
}

function wordsOf(label: string): string[] {
  const spaced = label
    .replace(/\[[^[\]]*\]/g, " ")
    .replace(/([a-z])([A-Z\d])/g, "$1 $2")
    .replace(/\b([dl])\u2019/gi, "$1 ")
    .replace(/(\be[-\u2011_ .]|e)?mail/gi, " mail ");

  return (
    spaced.match(/(?:[a-zA-Z\d]|[^\p{ASCII}\s])+/gu)?.filter((word) => /[\p{L}\d]/u.test(word)) ??
    []
  );
}

function lookUp<Meaning>(known: Map<string, Meaning>, word: string): Meaning[] | undefined {
  const spellings = spellingsOf(word);
  const meaning = spellings.map((spelling) => known.get(spelling)).find(Boolean);

  return meaning ? [meaning] : asCompound(known, spellings[0] ?? "");
}

/** German joins its words, and so does a heading such as `ACCOUNTENABLED`. */
function asCompound<Meaning>(known: Map<string, Meaning>, word: string): Meaning[] | undefined {
  if (word.length > maxCompoundLength) return undefined;

  for (let end = 2; end <= word.length - 3; end++) {
    const first = known.get(word.slice(0, end));
    const second = first && known.get(word.slice(end));

    if (first && second) return [first, second];
  }

  return undefined;
}
