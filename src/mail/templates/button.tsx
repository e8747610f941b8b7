import { textColourOn } from "../../config/colour.ts";
import type { Settings } from "../../config/settings.ts";
import type { Locale } from "../../locales/index.ts";
import { messages } from "../../locales/index.ts";
import { muted } from "./layout.tsx";

interface ButtonProps {
  settings: Settings;
  locale: Locale;
  url: string;
  label: string;
}

/** With its address spelled out below, for clients that show no buttons. */
export function Button({ settings, locale, url, label }: ButtonProps) {
  const accent = settings.ACCENT_COLOR;

  return (
    <>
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
              {label}
            </a>
          </td>
        </tr>
      </table>

      <p class="muted" style={`margin:0;font-size:12px;${muted}`}>
        {messages[locale].mail.fallback}
        <br />
        {url}
      </p>
    </>
  );
}
