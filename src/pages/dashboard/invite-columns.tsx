import { type ChosenColumns, type Column, noColumn } from "../../lists/list.ts";
import { useVisit } from "../render.tsx";
import { type Options, Select } from "../ui/forms.tsx";
import { useWords } from "../words.ts";

interface ColumnPickersProps {
  available: Column[];

  /** Absent while the list cannot be read without a choice. */
  chosen?: ChosenColumns | undefined;
}

/** Says how the list was read, and lets the admin have it read otherwise. */
export function ColumnPickers({ available, chosen }: ColumnPickersProps) {
  const { form } = useVisit();
  const words = useWords().columns;

  const nameOf = ({ number, heading }: Column) => heading?.slice(0, 60) ?? words.numbered(number);
  const options: Options = available.map((column) => [String(column.number), nameOf(column)]);

  function automatic(field: "email" | "role"): Options[number] {
    if (!chosen || form[`${field}_column`]) return ["", words.automatic];

    const column = chosen[field];

    return ["", `${words.automatic}: ${column ? nameOf(column) : words.none}`];
  }

  const others = [
    chosen?.message && words.messagesFrom(nameOf(chosen.message)),
    chosen?.locale && words.languagesFrom(nameOf(chosen.locale)),
  ].filter(Boolean);

  return (
    <>
      <div class="fields">
        <Select
          name="email_column"
          label={words.address}
          options={[automatic("email"), ...options]}
        />
        <Select
          name="role_column"
          label={words.role}
          options={[automatic("role"), [noColumn, words.oneRole], ...options]}
        />
      </div>
      {others.length > 0 && <p class="muted">{others.join(" ")}</p>}
    </>
  );
}
