import type { PropsWithChildren } from "hono/jsx";
import { codeField, signIn } from "../../core/sign-in/by-code.ts";
import type { Session } from "../../core/sign-in/sessions.ts";
import { addressField } from "../../core/values/address.ts";
import type { Exchange } from "../../http/env.ts";
import { messages } from "../../locales/index.ts";
import type { Form } from "../form.ts";
import { parseFields } from "../form.ts";
import { useLocale, useVisit } from "../render.tsx";
import { switchSession } from "../session.ts";
import { Action, Hidden, Submit } from "../ui/forms.tsx";
import { Banner } from "../ui/parts.tsx";

/** Signs the browser in with the code that a `CodeForm` sent. */
export async function signInWithForm(c: Exchange, form: Form): Promise<Session> {
  const typed = { ...form, code: (form.code ?? "").replace(/[\s-]/g, "") };
  const { email, code } = parseFields(typed, { email: addressField, code: codeField });
  const session = await signIn(c.var.context, email, code);

  await switchSession(c, session);

  return session;
}

interface CodeFormProps {
  email: string;
  label: string;
}

/** Posts `verify` or `resend` to its page. Its children are another way on. */
export function CodeForm({ email, label, children }: PropsWithChildren<CodeFormProps>) {
  const { c, refusal } = useVisit();
  const words = messages[useLocale()].pages.signIn;

  return (
    <>
      {refusal && (
        <Banner tone="bad">
          {refusal.code === "rate_limited" ? words.tooManyCodes : words.badCode}
        </Banner>
      )}
      {!refusal && c.req.query("again") !== undefined && (
        <Banner tone="good">{words.resent}</Banner>
      )}

      <form method="post" class="stack">
        <Hidden fields={{ email }} />
        <div class="field">
          <label for="code">{words.code}</label>
          <input
            id="code"
            name="code"
            class="code"
            inputmode="numeric"
            autocomplete="one-time-code"
            required
            autofocus
          />
        </div>
        <Submit intent="verify" class="button primary">
          {label}
        </Submit>
      </form>

      <div class="row spread muted">
        <Action intent="resend" class="link" fields={{ email }}>
          {words.resend}
        </Action>
        {children}
      </div>
    </>
  );
}
