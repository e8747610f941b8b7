/** What a spreadsheet would run. Leading apostrophes count, so that escaping can be undone exactly. */
export const formula = /^'*[=+\-@\t\r]/;

export const maxTitleRows = 20;

export const hasAddress = (cell: string) => cell.includes("@");

export interface RowFields {
  email: string;
  role?: string | undefined;
  message?: string | undefined;
  locale?: string | undefined;
}

/** Undoes what the export does to keep a cell from running as a formula. */
export function plainText(cell = ""): string {
  const text = cell.trim();

  return text.startsWith("'") && formula.test(text.slice(1)) ? text.slice(1) : text;
}

export function keyword(cell = ""): string | undefined {
  return cell.trim().toLowerCase() || undefined;
}

/** The address in `Name <address>`, in a `mailto:` link, or first in Google's `a ::: b`. */
export function addressIn(cell = ""): string {
  const [first = ""] = plainText(cell.replace(/[\u200b-\u200f\u2060\ufeff]/g, "")).split(":::");
  const bracketed = /^[^<>]*<([^<>]*)>\s*$/.exec(first)?.[1];

  return (bracketed ?? first).trim().replace(/^mailto:/i, "");
}
