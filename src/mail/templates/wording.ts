import type { JSX } from "hono/jsx/jsx-runtime";

export interface Wording {
  subject: string;
  text: string;
  html: JSX.Element;
}

/** With no line break, control character or change of writing direction left in it. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\s]+/gu, " ").trim();
}
