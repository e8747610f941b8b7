import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { rehearse } from "../../../support/bulk.ts";

const app = startApp();
const card = (...lines) => ["BEGIN:VCARD", ...lines, "END:VCARD", ""].join("\r\n");

test.each(
  Object.entries({
    "2.1, in quoted-printable": card(
      "VERSION:2.1",
      "NOTE;ENCODING=QUOTED-PRINTABLE:Write to=0D=0A=",
      "EMAIL;WORK:note@example.com",
      "EMAIL;PREF;HOME:home@example.com",
      "EMAIL;INTERNET;CHARSET=UTF-8;ENCODING=QUOTED-PRINTABLE:ana=40b=C3=",
      "=BCcher.example",
    ),
    "2.1, with an assistant's card inside": card(
      "AGENT:",
      card("EMAIL;WORK:assistant@example.com"),
      "EMAIL:ana@bücher.example",
    ),
    "3, folded": card(
      "VERSION:3.0",
      "PHOTO;ENCODING=b:AAAA",
      " BBBB==",
      "email;type=pref:other@example.com",
      "email;type=internet,work:ana@bü",
      "\tcher.example",
    ),
    "3, with Apple's labels": card(
      "item1.EMAIL;type=pref:home@example.com",
      "item1.X-ABLabel:_$!<Home>!$_",
      "item2.EMAIL:ana@bücher.example",
      "item2.X-ABLabel:_$!<Other>!$_",
    ),
    "4, with preferences, a group and a card that has no address":
      card("KIND:group", "EMAIL:team@example.com") +
      card("FN:Eva", "TEL:555") +
      card("EMAIL;PREF=2:old@example.com", 'EMAIL;LABEL="a:b";PREF=1:mailto:ana@bücher.example'),
  }),
)("vCard %s gives one address", async (_, file) => {
  const { items } = await rehearse((await app.createTeam()).owner, file);

  expect(items).toMatchObject([{ email: "ana@bücher.example", outcome: "created" }]);
});

test("a contact with only a home address is skipped, unless those are asked for", async () => {
  const { owner } = await app.createTeam();
  const file = card("EMAIL:ana@example.com") + card("EMAIL;TYPE=HOME:ben@example.com");

  expect(await rehearse(owner, file)).toMatchObject({
    invited: ["ana@example.com member"],
    skipped: [{ row: 2, error: { code: "no_address" } }],
  });
  expect((await rehearse(owner, file, "email_column=2")).invited).toHaveLength(2);
});
