import type { Table } from "../find-tables.ts";
import type { Column } from "../list.ts";
import { ChoiceNeeded } from "../refusals.ts";
import type { Heading } from "../words/headings.ts";
import { areRoles, roleIn } from "../words/roles.ts";
import { cellIn, namesOf } from "./named.ts";

// More columns than this under one kind of heading are not looked at.
const maxRivals = 5;

export function roleColumn(table: Table): Column | null {
  const { columns, headings, rows } = table;

  // In a list of a mailing group's members, Owner is the owner of that group.
  if (headings.some(({ isGroupAddress }) => isGroupAddress)) return null;

  const valuesIn = (column: Column) => rows.map((cells) => cellIn(cells, column));
  const roles = headedRoles(table, (column) => areRoles(valuesIn(column)));

  // Two words above lines of `address, role` may be a title, and the roles real.
  const mayBeTitle = columns.length === 2 && !headings.some(({ mentionsMail }) => mentionsMail);
  const doubtful = mayBeTitle && columns.find((column) => valuesIn(column).every(roleIn));

  if (!roles && doubtful && rows.length > 0) throw maybeRoles(doubtful, columns);

  return roles;
}

export function maybeRoles(column: Column, available: Column[]): ChoiceNeeded {
  const cause = `It is ambiguous whether column ${namesOf([column])} holds roles or job titles. The role column can be that one, or none.`;

  return new ChoiceNeeded("role_column", cause, available);
}

/** In the records of a CRM or a form, Message is what the person wrote, and not for them to read. */
export function messageColumn(table: Table): Column | null {
  const { headings } = table;

  const areRecords =
    headings.some(({ isBookkeeping }) => isBookkeeping) &&
    !headings.some(({ field }) => field === "role");

  return areRecords ? null : (filledColumns(table, "message")[0] ?? null);
}

export function localeColumn(table: Table): Column | null {
  return filledColumns(table, "locale")[0] ?? null;
}

function headedRoles(table: Table, fits: (column: Column) => boolean): Column | null {
  const fitting = filledColumns(table, "role").filter(fits);
  const exact = fitting.filter(({ number }) => table.headings[number - 1]?.isExact);
  const rivals = exact.length > 0 ? exact : fitting;

  if (rivals.length > 1) {
    const cause = `It is ambiguous which column holds the role: columns ${namesOf(rivals)} could.`;
    throw new ChoiceNeeded("role_column", cause, table.columns);
  }

  return rivals[0] ?? null;
}

function filledColumns({ columns, headings, rows }: Table, field: Heading["field"]): Column[] {
  return columns
    .filter(({ number }) => headings[number - 1]?.field === field)
    .slice(0, maxRivals)
    .filter((column) => rows.some((cells) => cellIn(cells, column).trim()));
}
