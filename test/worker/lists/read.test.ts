import { describe, expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { upload } from "../../support/bulk.ts";

const app = startApp();

describe("a file", () => {
  const clean = "email,role\nana@example.com,admin\neva@bücher.example,member\n";
  const codes = (text) => [...text].map((character) => character.charCodeAt(0));
  const utf16 = (text) => new Uint8Array(new Uint16Array(codes(text)).buffer);

  test.each(
    Object.entries({
      "that is clean": clean,
      "with a BOM": `\ufeff${clean}`,
      "in UTF-16": utf16(`\ufeff${clean.replaceAll(",", "\t")}`),
      "in UTF-16 with no BOM": utf16(clean),
      "in big-endian UTF-16": new Uint8Array(
        codes(`\ufeff${clean}`).flatMap((code) => [code >> 8, code & 255]),
      ),
      "in Windows-1252": new Uint8Array(codes(clean)),
      "in UTF-8 with a stray byte": new Uint8Array([
        ...codes("Équipe\n"),
        ...new TextEncoder().encode(clean),
      ]),
      "with semicolons and Excel's hint": `sep=;\r\n${clean.replaceAll(",", ";")}`,
      "with old Mac line ends": clean.replaceAll("\n", "\r"),
      "with mixed line ends and empty rows":
        "\n\nemail,role\r\n,\r\nana@example.com,admin\n \neva@bücher.example,member\r,,\r",
      "with a title": `Team, spring; all of it\nAsk hr@example.com\n\n${clean}`,
      "with a title that reads like a header": `Email addresses\n${clean}`,
      "with no header": "ana@example.com,admin\neva@bücher.example",
      "with a title and no header":
        "New people\nAna Ruiz;ana@example.com;Admin\nEva;eva@bücher.example;\n",
      "with extra columns and loose spelling":
        'Name,ROLE , E-mail Address,Notes\n"Ruiz, Ana",Admin , ana@example.com ,"two\nlines"\nEva,,eva@bücher.example,',
      "with names":
        'Email;Role\n"Ana Ruiz <ana@example.com>";admin\nmailto:eva@bücher.example;member',
    }),
  )("%s gives the clean result", async (_, file) => {
    const { body } = await upload((await app.createTeam()).owner, file);

    expect(body.items).toMatchObject([
      { row: 1, outcome: "created", invitation: { email: "ana@example.com", role: "admin" } },
      { row: 2, outcome: "created", invitation: { email: "eva@bücher.example", role: "member" } },
    ]);
  });

  test.each(
    Object.entries({
      "from Google Contacts":
        "First Name,E-mail 1 - Label,E-mail 1 - Value,E-mail 2 - Value\nAna,* Work,ana@example.com ::: old@example.com,home@example.com\nBen,,ben@example.com,",
      "from Outlook":
        "First Name,E-mail Address,E-mail Display Name,E-mail 2 Address\nAna,ana@example.com,Ana (ana@example.com),home@example.com\nBen,ben@example.com,,",

      "pasted with commas": "ana@example.com, ben@example.com,",
      "pasted with spaces": "ana@example.com ben@example.com",
      "pasted from a To line": 'Ruiz, Ana <ana@example.com>; "Ode, Ben" <ben@example.com>',
    }),
  )("%s gives its addresses", async (_, file) => {
    const { body } = await upload((await app.createTeam()).owner, file);

    expect(body.items).toMatchObject([
      { invitation: { email: "ana@example.com", role: "member" } },
      { invitation: { email: "ben@example.com", role: "member" } },
    ]);
  });

  test.each([
    "ana.example.com\nben@example.com",
    "Email,Via\nana.example.com,mail\nben@example.com,chat",
    "ana.example.com, cy@example.com, ben@example.com",
    "ana@example.com,admn\nben@example.com,admin",
  ])("with a typo reports the row: %j", async (file) => {
    const { body } = await upload((await app.createTeam()).owner, file, "dry_run=true");

    expect([body.items[0].outcome, body.items.at(-1).outcome]).toEqual(["failed", "created"]);
  });

  test.each([
    [new Uint8Array([0x50, 0x4b, 3, 4, 20, 0]), /workbook/],
    [new Uint8Array([0xd0, 0xcf, 0x11, 0xe0]), /workbook/],
    ["email,E-mail\na@example.com,b@example.com", /ambiguous/],
    ["a@example.com,boss@example.com\nb@example.com,boss@example.com", /ambiguous/],
    ['email,role\n"ana@example.com,admin\nben@example.com,member', /quote/],
    ["Login,Job\nal@example.com,Admin", /ambiguous/],
    ["Al,al@example.com,Owner", /ambiguous/],
    ["Owner, Ana <ana@example.com>", /ambiguous/],
    ["Admin,admin@example.com\nBen,ben@example.com", /ambiguous/],
    [`email\n"${'a"'.repeat(200_000)}`, /quote/],
    ["name,role\nAna,admin", /No address/],
    ["email,role\n", /no row/],
  ])("that cannot be read says why (%#)", async (file, cause) => {
    const team = await app.createTeam();

    expect((await upload(team.owner, file)).body).toMatchObject({
      status: 400,
      detail: expect.stringMatching(cause),
    });
    expect(await team.invitations()).toEqual([]);
  });
});
