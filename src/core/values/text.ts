// What people's text needs on its way in. Each function is linear in its length.

const unseen = String.raw`[\s\p{Cf}\p{Default_Ignorable_Code_Point}]`;

// The lookbehind keeps a long inner run from being tried from each of its positions.
const unseenEnds = new RegExp(`^${unseen}+|(?<!${unseen})${unseen}+$`, "gu");

// Two Japanese sound marks are letters to Unicode, and normalize into marks.
const marks = /[\p{M}\uff9e\uff9f]/gu;

/** The letters that Unicode does not take apart into a plain one and its marks. */
const spellings: Record<string, string> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  đ: "d",
  ð: "d",
  þ: "th",
  ł: "l",
  ħ: "h",
  ı: "i",
  ŋ: "ng",
  ə: "e",
};

/** Copying from a mail or a page brings zero-width and direction marks along with the spaces. */
export function trimInvisible(text: string): string {
  return text.replace(unseenEnds, "");
}

/** A run of control characters or line breaks becomes one space. */
export function withoutControls(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
}

/** The words in lower-case ASCII. Other scripts are left out. */
export function plainWords(text: string): string[] {
  // Marks go first, because normalizing sorts each run of them in quadratic time.
  const letters = text.replace(marks, "").normalize("NFKD").replace(marks, "").toLowerCase();

  return (
    letters.replace(/\P{ASCII}/gu, (letter) => spellings[letter] ?? " ").match(/[a-z0-9]+/g) ?? []
  );
}

/** Every number that a double cannot hold matches this, and little else does. */
export const mayHoldLongNumber = /[\d.]{16}|\d[eE][+-]?\d{3}/;
