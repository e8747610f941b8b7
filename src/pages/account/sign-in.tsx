import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { codeField, requestCode, signIn } from "../../core/sign-in/by-code.ts";
import { codeMinutes } from "../../core/sign-in/codes.ts";
import { addressField } from "../../core/values/address.ts";
import { minute, second } from "../../core/values/time.ts";
import type { Exchange } from "../../http/env.ts";
import { clearSessionCookie, setSessionCookie } from "../../http/session-cookie.ts";
import { type Locale, messages } from "../../locales/index.ts";
import { brandOf } from "../brand.ts";
import { parseFields } from "../form.ts";
import { home, requestedLocale, returnAddress, signInPath } from "../navigation.ts";
import type { Screen, Visit } from "../screen.ts";
import { endSession } from "../session.ts";
import { renderCard, renderOutcome } from "../ui/card-page.tsx";
import { Action, Hidden, Input, Submit } from "../ui/forms.tsx";
import { Banner } from "../ui/parts.tsx";

// Holds the address between the two steps, so that the second survives a reload and the address
// stays out of the browser's history. It proves nothing.
const addressCookie = "usher_signing_in";

const cookieScope = { path: "/sign-in", httpOnly: true, sameSite: "Lax" } as const;

function stepPath(c: Exchange, step = ""): string {
  return signInPath(returnAddress(c), requestedLocale(c), step);
}

async function sendCode({ c, form }: Visit): Promise<Response> {
  const { email } = parseFields(form, { email: addressField });

  await requestCode(c.var.context, email, requestedLocale(c));

  setCookie(c, addressCookie, email.text, {
    ...cookieScope,
    maxAge: (codeMinutes * minute) / second,
  });

  return c.redirect(stepPath(c, "/code") + (form.intent === "resend" ? "&again" : ""), 303);
}

async function verify({ c, form }: Visit): Promise<Response> {
  const typed = { ...form, code: (form.code ?? "").replace(/[\s-]/g, "") };
  const { email, code } = parseFields(typed, { email: addressField, code: codeField });
  const session = await signIn(c.var.context, email, code);

  // Someone who switches account leaves no session behind.
  await endSession(c);

  setSessionCookie(c, session);
  deleteCookie(c, addressCookie, cookieScope);

  return c.redirect(returnAddress(c), 303);
}

function showAddressStep({ refusal, ...visit }: Visit): Promise<Response> {
  const locale = requestedLocale(visit.c);
  const words = messages[locale].pages.signIn;

  return renderCard(
    visit,
    { locale, title: words.title(brandOf(visit.c).PRODUCT_NAME), text: words.text },
    <form method="post" class="stack">
      {refusal && (
        <Banner tone="bad">
          {refusal.code === "rate_limited" ? words.tooManyCodes : words.badAddress}
        </Banner>
      )}
      <Input
        name="email"
        label={words.address}
        inputmode="email"
        autocomplete="email"
        autocapitalize="none"
        spellcheck={false}
        required
        autofocus
      />
      <Submit intent="send-code" class="button primary">
        {words.send}
      </Submit>
    </form>,
  );
}

function showCodeStep({ refusal, ...visit }: Visit): Response | Promise<Response> {
  const { c, form } = visit;
  const locale = requestedLocale(c);
  const words = messages[locale].pages.signIn;
  const email = addressField.safeParse(form.email ?? getCookie(c, addressCookie)).data?.text;

  if (!email) return c.redirect(stepPath(c), 303);

  return renderOutcome(
    visit,
    { locale, icon: "mail", title: words.codeTitle, text: words.codeText(email, codeMinutes) },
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
        <Input
          name="code"
          label={words.code}
          class="code"
          inputmode="numeric"
          autocomplete="one-time-code"
          required
          autofocus
        />
        <Submit intent="verify" class="button primary">
          {words.verify}
        </Submit>
      </form>

      <div class="row spread muted">
        <Action intent="resend" class="link" fields={{ email }}>
          {words.resend}
        </Action>
        <a href={stepPath(c)}>{words.otherAddress}</a>
      </div>
    </>,
  );
}

async function signOut({ c, form }: Visit): Promise<Response> {
  await endSession(c);
  clearSessionCookie(c);

  return c.redirect(returnAddress(c, form.from), 303);
}

export const signInScreens: Screen[] = [
  { path: "/sign-in", isPublic: true, show: showAddressStep, actions: { "send-code": sendCode } },
  {
    path: "/sign-in/code",
    isPublic: true,
    show: showCodeStep,
    actions: { verify, resend: sendCode },
  },
  {
    path: "/sign-out",
    isPublic: true,
    show: ({ c }) => c.redirect(home, 303),
    actions: { "sign-out": signOut },
  },
];

interface SendCodeProps {
  email: string;
  returnTo: string;
  locale: Locale;
  label: string;
}

/** Skips the first step, for a page that already knows the address. */
export function SendCode({ email, returnTo, locale, label }: SendCodeProps) {
  return (
    <form method="post" action={signInPath(returnTo, locale)} class="stack">
      <Hidden fields={{ email }} />
      <Submit intent="send-code" class="button primary">
        {label}
      </Submit>
      <small class="muted">{messages[locale].pages.signIn.willSend(email)}</small>
    </form>
  );
}
