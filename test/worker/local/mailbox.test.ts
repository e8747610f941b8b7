import { expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { stranger } from "../../support/invitee-pages.ts";

const app = startApp();

test("the local mailbox frames each mail as it was sent, with no script allowed", async () => {
  const { email, invitation_url } = await (await app.createTeam()).invite();

  await app.mailFor(email);

  const page = await stranger().open(`/dev/mail?to=${email}`);
  const mail = await stranger().open(/<iframe[^>]* src="([^"]+)"/.exec(page.text)[1]);

  expect(mail.text).toContain(`href="${invitation_url}"`);
  expect(mail.headers.get("Content-Security-Policy")).toMatch(/default-src 'none'.*sandbox/);
  expect((await stranger().open(`http://elsewhere.example/dev/mail?to=${email}`)).status).toBe(404);
});
