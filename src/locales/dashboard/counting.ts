/** Numbers as a language writes them, and with a noun in the form that it gives that number. */
export function countingIn(locale: string) {
  const plurals = new Intl.PluralRules(locale);
  const number = (count: number) => count.toLocaleString(locale);

  // The rules allow Portuguese a singular zero, which only French really uses.
  const isSingular = (count: number) =>
    count === 0 ? locale === "fr" : plurals.select(count) === "one";

  const counted = (count: number, one: string, other: string) =>
    `${number(count)} ${isSingular(count) ? one : other}`;

  return { number, counted };
}
