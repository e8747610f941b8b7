import type { Obstacle } from "../core/invitations/bulk/rows.ts";
import { textField } from "../core/values/fields.ts";

export interface RowFields {
  email: string;
  role?: string | undefined;
  message?: string | undefined;
  locale?: string | undefined;
  custom_roles?: string[] | undefined;
  teams?: string[] | undefined;
}

export interface Column {
  /** From 1. */
  number: number;

  /** Null where the file has no header, or the header nothing there. */
  heading: string | null;
}

/** Where each field was read from. Addresses in running text come from no column. */
export type ChosenColumns = Record<"email" | "role" | "message" | "locale", Column | null>;

export interface List {
  rows: RowFields[];

  /** For each row, what in the file keeps it from being invited. */
  obstacles: (Obstacle | undefined)[];
  columns: ChosenColumns;

  /** The columns that could be chosen in their place. */
  available: Column[];
}

/** Each is a heading or a number, and outranks the reader's own choice. */
export interface ColumnChoices {
  email_column?: string | undefined;
  role_column?: string | undefined;
}

/** As a `role_column`: the file gives no roles. */
export const noColumn = "none";

export const columnChoiceField = textField.trim().min(1).max(200).optional();
