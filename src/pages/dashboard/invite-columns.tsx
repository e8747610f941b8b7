import { type ChosenColumns, type Column, noColumn } from "../../lists/list.ts";
import { useVisit } from "../render.tsx";
import { type Options, Select } from "../ui/forms.tsx";

const nameOf = ({ number, heading }: Column) => heading?.slice(0, 60) ?? `Column ${number}`;

interface ColumnPickersProps {
  available: Column[];

  /** Absent while the list cannot be read without a choice. */
  chosen?: ChosenColumns | undefined;
}

/** Says how the list was read, and lets the admin have it read otherwise. */
export function ColumnPickers({ available, chosen }: ColumnPickersProps) {
  const { form } = useVisit();
  const options: Options = available.map((column) => [String(column.number), nameOf(column)]);

  function automatic(field: "email" | "role"): Options[number] {
    if (!chosen || form[`${field}_column`]) return ["", "Automatic"];

    const column = chosen[field];

    return ["", `Automatic: ${column ? nameOf(column) : "none"}`];
  }

  const others = [
    chosen?.message && `Messages come from the column ${nameOf(chosen.message)}.`,
    chosen?.locale && `Languages come from the column ${nameOf(chosen.locale)}.`,
  ].filter(Boolean);

  return (
    <>
      <div class="fields">
        <Select
          name="email_column"
          label="Address column"
          options={[automatic("email"), ...options]}
        />
        <Select
          name="role_column"
          label="Role column"
          options={[automatic("role"), [noColumn, "None: one role for all"], ...options]}
        />
      </div>
      {others.length > 0 && <p class="muted">{others.join(" ")}</p>}
    </>
  );
}
