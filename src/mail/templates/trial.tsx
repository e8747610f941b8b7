import type { Settings } from "../../config/settings.ts";
import { ink, Layout } from "./layout.tsx";
import type { Wording } from "./wording.ts";

export function trialMail(provider: string, settings: Settings): Wording {
  const subject = `A test mail from ${settings.PRODUCT_NAME}`;
  const intro = `${settings.PUBLIC_URL} sent this through ${provider}. If it is not in your spam folder, invitations can arrive the same way.`;
  const footer = "Someone asked for it with usher doctor. There is nothing to answer.";

  const html = (
    <Layout settings={settings} locale="en" title={subject} footer={footer}>
      <p class="ink" style={`margin:0;${ink}`}>
        {intro}
      </p>
    </Layout>
  );

  return { subject, text: [intro, footer].join("\n\n"), html };
}
