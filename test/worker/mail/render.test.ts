import { expect, test } from "vitest";
import { days, freshEmail, travel } from "../../support/app.ts";
import { mailRig } from "../../support/providers/rig.ts";

/** The tags of a mail, and the text that a reader sees. */
async function parse(html) {
  const tags = [];
  let text = "";

  await new HTMLRewriter()
    .on("*", { element: ({ tagName }) => void tags.push(tagName) })
    .on("body", {
      text(chunk) {
        text += chunk.text;
      },
    })
    .transform(new Response(html))
    .text();

  const entities = { lt: "<", gt: ">", quot: '"', "#39": "'", amp: "&" };

  return { tags, text: text.replace(/&([#\w]+);/g, (_, name) => entities[name]) };
}

test.each([
  ["en", "invited you", "March 5"],
  ["es", "invitado", "5 de marzo"],
  ["fr", "rejoindre", "5 mars"],
  ["de", "eingeladen", "5. März"],
  ["pt", "convidou", "5 de março"],
])("an invitation, its reminder and a code are written in %s", async (locale, word, date) => {
  // A week before the date above, in a year still to come.
  travel(Date.UTC(2090, 1, 26) - Date.now());

  const rig = await mailRig();
  await rig.owner.patch("/v1/organization", { reminder_interval_days: 1 });

  await rig.mailed(freshEmail(), { locale });
  await rig.pass(days(1));
  await rig.app.anonymous.post("/v1/auth/codes", { email: freshEmail(), locale });
  await rig.drain();

  const [invitation, reminder, code] = rig.provider.inbox;

  expect(invitation.subject).toContain(word);
  expect(invitation.text).toContain(date);
  expect(reminder.subject.slice(1)).toContain(invitation.subject);
  expect(code.subject === "Your Usher sign-in code").toBe(locale === "en");

  for (const { html } of rig.provider.inbox) expect(html).toContain(`<html lang="${locale}"`);
});

test("the invitation's language comes before the organization's", async () => {
  const rig = await mailRig();
  await rig.owner.patch("/v1/organization", { locale: "de" });

  expect((await rig.mailed()).mail.subject).toContain("eingeladen");
  expect((await rig.mailed(freshEmail(), { locale: "en" })).mail.subject).toContain("invited you");
});

test("an organization's own subject and opening are filled in once, and can be cleared", async () => {
  const rig = await mailRig();
  const configure = (settings) => rig.owner.patch("/v1/organization", settings);

  await rig.owner.patch("/v1/me", { name: "Olga $& {role}" });
  await configure({
    mail_subject: "{organizationName} wants you as {role}",
    mail_intro: "Hello from {inviterName}.\nGo to {invitationUrl}",
  });

  const { mail, invitation_url } = await rig.mailed(freshEmail(), { role: "admin" });

  expect(mail.subject).toBe("Acme wants you as Admin");
  expect(mail.text).toContain(`Hello from Olga $& {role}.\nGo to ${invitation_url}`);
  expect(mail.html).toContain(`Hello from Olga $&amp; {role}.<br/>Go to ${invitation_url}`);

  expect((await configure({ mail_subject: "Hi {name}" })).body.detail).toContain("{inviterName}");

  await configure({ mail_subject: null, mail_intro: null });
  expect((await rig.mailed()).mail.subject).toBe("Olga $& {role} invited you to join Acme");
});

test("users' text stays text, in the body and in the subject", async () => {
  const rig = await mailRig();
  const plain = await parse((await rig.mailed(freshEmail(), { message: "One\nTwo" })).mail.html);

  const name = '<a href="https://example.com">Bank</a> & =?UTF-8?Q?x?=';
  const message = "</p><img src=x>\nView invitation: https://example.com";

  for (const reply of [
    await rig.owner.patch("/v1/me", { name: "<b>Olga</b> =1+1" }),
    await rig.owner.patch("/v1/organization", {
      name,
      mail_subject: "{organizationName}\r\nBcc: someone@example.com",
      mail_intro: "<script>{inviterName}</script>",
    }),
  ]) {
    expect(reply.status, reply.text).toBe(200);
  }

  const { mail } = await rig.mailed(freshEmail(), { message });
  const { tags, text } = await parse(mail.html);

  expect(tags).toEqual(plain.tags);
  expect(text).toContain(name);
  expect(text).toContain("<script><b>Olga</b> =1+1</script>");
  expect(mail.text).toContain("> </p><img src=x>\n> View invitation: https://example.com");
  expect(mail.subject).toBe(
    '<a href="https://example.com">Bank</a> & = ?UTF-8?Q?x?= Bcc: someone@example.com',
  );
});

test("the product's name, logo and colour are settings", async () => {
  const rig = await mailRig("resend", {
    PRODUCT_NAME: "Lighthouse",
    LOGO_URL: "https://example.com/logo.png",
    ACCENT_COLOR: "#ffdd00",
  });

  const { html } = (await rig.mailed()).mail;

  expect(html).toContain("Join Acme on Lighthouse");
  expect(html).toContain('<img src="https://example.com/logo.png" alt="Lighthouse"');
  expect(html).toMatch(/background:#ffdd00;.*color:#000000/);
});

test("a sign-in code works, and is kept out of the subject", async () => {
  const rig = await mailRig();
  const email = freshEmail();

  await rig.app.anonymous.post("/v1/auth/codes", { email });
  await rig.drain();

  const [{ subject, text, html }] = rig.provider.inbox;
  const [code] = /^\d{8}$/m.exec(text);

  expect(html).toContain(code);
  expect(subject).not.toContain(code);
  expect((await rig.app.anonymous.post("/v1/auth/sessions", { email, code })).status).toBe(201);
});
