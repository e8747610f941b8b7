import type { Settings } from "../../config/settings.ts";
import type { MailFacts } from "../../core/mail/claim.ts";
import { codeMinutes } from "../../core/sign-in/codes.ts";
import { messages } from "../../locales/index.ts";
import { ink, Layout } from "./layout.tsx";
import type { Wording } from "./wording.ts";

const digits =
  "font:700 30px/1.2 ui-monospace,Menlo,Consolas,monospace;letter-spacing:6px;text-align:center;";

export function codeMail(
  { code, locale }: Extract<MailFacts, { kind: "code" }>,
  settings: Settings,
): Wording {
  const words = messages[locale].mail;

  // The code stays out of the subject, which providers log and lock screens show.
  const subject = words.codeSubject(settings.PRODUCT_NAME);
  const intro = words.codeIntro(codeMinutes);

  const html = (
    <Layout settings={settings} locale={locale} title={subject} footer={words.codeFooter}>
      <p class="ink" style={`margin:0 0 20px;${ink}`}>
        {intro}
      </p>
      <p
        class="ink well"
        style={`margin:0;padding:18px 8px;background:#f4f4f6;border-radius:8px;${digits}${ink}`}
      >
        {code}
      </p>
    </Layout>
  );

  return { subject, text: [intro, code, words.codeFooter].join("\n\n"), html };
}
