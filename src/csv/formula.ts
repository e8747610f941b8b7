/** What a spreadsheet would run. Leading apostrophes count, so that escaping can be undone exactly. */
export const formula = /^'*[=+\-@\t\r]/;

/** Undoes what the export does to keep a cell from running as a formula. */
export function plainText(cell = ""): string {
  const text = cell.trim();

  return text.startsWith("'") && formula.test(text.slice(1)) ? text.slice(1) : text;
}
