import { textColourOn } from "../../config/colour.ts";
import type { Settings } from "../../config/settings.ts";
import type { MailFacts } from "../../core/mail/claim.ts";
import { fillIn } from "../../core/organizations/mail-text.ts";
import type { User } from "../../core/users/shape.ts";
import { displayName, hasAddress } from "../../core/users/shape.ts";
import { formatMoment, introOf, messages } from "../../locales/index.ts";
import { ink, Layout, Lines, muted } from "./layout.tsx";
import { oneLine, type Wording } from "./wording.ts";

export function invitationMail(
  facts: Exclude<MailFacts, { kind: "code" }>,
  settings: Settings,
): Wording {
  const { locale, message, url, inviter } = facts;
  const { mail: words, roles } = messages[locale];
  const accent = settings.ACCENT_COLOR;

  const organizationName = oneLine(facts.organizationName);
  const inviterName = inviter ? oneLine(displayName(inviter)) : organizationName;
  const values = {
    organizationName,
    inviterName,
    role: roles[facts.role],
    invitationUrl: facts.plainUrl,
  };

  const subject = facts.customSubject
    ? fillIn(facts.customSubject, values)
    : inviter
      ? words.subject(inviterName, organizationName)
      : words.unsigned(organizationName);
  const intro = facts.customIntro
    ? fillIn(facts.customIntro, values)
    : introOf(locale, inviter && inviterName, organizationName);
  const footer = url === facts.plainUrl ? words.footer(facts.to) : words.personalFooter(facts.to);
  const marked = (line: string) => (facts.kind === "reminder" ? words.reminderSubject(line) : line);

  const details = [
    ...(inviter ? [[words.invitedBy, withAddress(inviter)]] : []),
    [words.role, values.role],
    [words.expires, formatMoment(facts.expiresAt, locale)],
  ];

  const paragraphs = [
    intro,
    message?.replace(/^/gm, "> "),
    details.map(([label, value]) => `${label}: ${value}`).join("\n"),
    `${words.button}: ${url}`,
    footer,
  ];

  const cell = "padding:10px 0;border-top:1px solid #e2e2e8;font-size:14px;vertical-align:top;";

  const html = (
    <Layout
      settings={settings}
      locale={locale}
      title={marked(words.heading(organizationName, settings.PRODUCT_NAME))}
      footer={footer}
    >
      <p class="ink" style={`margin:0 0 20px;${ink}`}>
        <Lines text={intro} />
      </p>

      {message && (
        <p
          class="ink well"
          style={`margin:0 0 20px;padding:14px 16px;background:#f4f4f6;border-radius:8px;${ink}`}
        >
          <Lines text={message} />
        </p>
      )}

      <table
        role="presentation"
        width="100%"
        cellpadding="0"
        cellspacing="0"
        style="table-layout:fixed;"
      >
        {details.map(([label, value]) => (
          <tr>
            <td class="label muted rule" style={`width:124px;${cell}${muted}`}>
              {label}
            </td>
            <td class="value ink rule" style={cell + ink}>
              {value}
            </td>
          </tr>
        ))}
      </table>

      <table role="presentation" cellpadding="0" cellspacing="0" style="margin:16px 0 24px;">
        <tr>
          <td
            class="button"
            style={`mso-padding-alt:12px 22px;border-radius:8px;background:${accent};`}
          >
            <a
              href={url}
              style={`display:block;padding:12px 22px;font-weight:600;text-decoration:none;color:${textColourOn(accent)};`}
            >
              {words.button}
            </a>
          </td>
        </tr>
      </table>

      <p class="muted" style={`margin:0;font-size:12px;${muted}`}>
        {words.fallback}
        <br />
        {url}
      </p>
    </Layout>
  );

  return {
    subject: marked(subject),
    text: paragraphs.filter(Boolean).join("\n\n"),
    html,
  };
}

/** A name is its owner's to choose, so the verified address stands beside it. */
function withAddress(inviter: User): string {
  const { name, email } = inviter;

  return name && hasAddress(inviter)
    ? `${oneLine(name)} (${email})`
    : oneLine(displayName(inviter));
}
