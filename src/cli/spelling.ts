import { settingNames } from "./settings.ts";

const mostSlips = 2;

/** Only notes, because a project may keep values of its own beside Usher's. */
export function notesOnUnknownNames(names: string[], alsoKnown: string[] = []): string[] {
  const known = [...settingNames, ...alsoKnown];

  return names
    .filter((name) => !known.includes(name))
    .map((name) => {
      const meant = nearest(name.toUpperCase(), known);
      const note = `${name} is not a setting, so Usher ignores it.`;

      return meant ? `${note} Did you mean ${meant}?` : note;
    });
}

function nearest(name: string, known: string[]): string | undefined {
  for (let slips = 0; slips <= mostSlips; slips++) {
    const found = known.find((candidate) => isWithin(slips, name, candidate));
    if (found) return found;
  }

  return undefined;
}

/** A slip is one character added, dropped or changed. */
function isWithin(slips: number, typed: string, meant: string): boolean {
  if (typed === meant) return true;
  if (typed[0] === meant[0]) return isWithin(slips, typed.slice(1), meant.slice(1));
  if (slips === 0) return false;

  return (
    isWithin(slips - 1, typed.slice(1), meant) ||
    isWithin(slips - 1, typed, meant.slice(1)) ||
    isWithin(slips - 1, typed.slice(1), meant.slice(1))
  );
}
