import { textField } from "../values/fields.ts";

const placeholders = ["organizationName", "inviterName", "role", "invitationUrl"] as const;

const placeholder = /\{(\w+)\}/g;

type Values = Record<(typeof placeholders)[number], string>;

const isKnown = (name = ""): name is keyof Values =>
  (placeholders as readonly string[]).includes(name);

function templateField(maxLength: number) {
  const allowed = placeholders.map((name) => `{${name}}`).join(", ");

  return textField
    .trim()
    .min(1)
    .max(maxLength)
    .refine(
      (text) => [...text.matchAll(placeholder)].every(([, name]) => isKnown(name)),
      `The placeholders are ${allowed}.`,
    )
    .meta({ description: `Plain text, which may hold ${allowed}.` });
}

export const mailSubjectField = templateField(200);
export const mailIntroField = templateField(2000);

/** In one pass, so that a value that looks like a placeholder stays as it is. */
export function fillIn(template: string, values: Values): string {
  return template.replace(placeholder, (whole, name: string) =>
    isKnown(name) ? values[name] : whole,
  );
}
