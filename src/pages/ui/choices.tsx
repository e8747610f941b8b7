import { useVisit } from "../render.tsx";
import type { Options } from "./forms.tsx";

interface ChoicesProps {
  name: string;
  label: string;
  options: Options;
  initial?: string[] | undefined;
}

/** Boxes to tick, and nothing at all when there is nothing to choose. */
export function Choices({ name, label, options, initial }: ChoicesProps) {
  const { form, refusal } = useVisit();
  const ticked = form[name]?.split("\n") ?? (refusal ? [] : initial);

  if (options.length === 0) return null;

  return (
    <fieldset>
      <legend>{label}</legend>
      <div class="choices bounded">
        {options.map(([value, text]) => (
          <label>
            <input type="checkbox" name={name} value={value} checked={ticked?.includes(value)} />
            <bdi class="clip" title={text}>
              {text}
            </bdi>
          </label>
        ))}
      </div>
    </fieldset>
  );
}
