import { describe, expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { bytesOf, rehearse } from "../../../support/bulk.ts";
import { workbookOf } from "../../../support/workbook.ts";

const app = startApp();
const ana = "ana@example.com";
const form = "application/x-www-form-urlencoded";

const read = async (file, query) => rehearse((await app.createTeam()).owner, file, query);

const send = async (body, type) =>
  (await app.createTeam()).owner.post(
    "/v1/organization/invitations/bulk?dry_run=true",
    body,
    type && { "Content-Type": type },
  );

describe("the format", () => {
  test.each([undefined, "application/json", "application/vnd.ms-excel", "text/x-vcard", form])(
    "is told from the bytes, under the type %s",
    async (type) => {
      const texts = [`Email\n${ana}`, `BEGIN:VCARD\nEMAIL:${ana}\nEND:VCARD`];

      for (const file of [...texts.map(bytesOf), workbookOf([[["Email"], [ana]]])])
        expect((await send(file, type)).body.items).toMatchObject([{ email: ana }]);
    },
  );

  test.each([
    [`email${ana}ben@example.com`, form],
    [`{"invitations": [\n{"email": "${ana}"}]}`, "text/plain"],
    [`--x\n\n${ana}\n--x--`, "multipart/form-data; boundary=x"],
  ])("of %j under %s is not guessed", async (body, type) => {
    expect((await send(body, type)).status).toBe(415);
  });

  test.each([
    ["\xd0\xcf\x11\xe0\xa1\xb1", /\(\.xls\).*Save it as \.xlsx/],
    [`<html><table><tr><td>${ana}`, /web page/],
    [`{\\rtf1 ${ana}`, /rich text/],
    [`%PDF-1.7 ${ana}`, /PDF/],
  ])("that is not read is named: %j", async (file, kind) => {
    expect((await read(bytesOf(file))).detail).toMatch(kind);
  });
});

describe("a code page", () => {
  test.each([
    ["Mac", "eva@b\x9fcher.example"],
    ["DOS", "eva@stra\xe1e.example"],
    ["DOS, at the start", "\x82mile@example.com"],
    ["Central European", "eva@\xe8aj.example"],
    ["Cyrillic", "eva@\xe4\xee\xed.example"],
    ["UTF-8 that was saved twice", "eva@b\xc3\x83\xc2\xbccher.example"],
    ["ASCII", "m?ller@example.com"],
  ])("never turns an address into another: %s", async (_, address) => {
    for (const file of [`Email,Team\n${address},x\n${ana},x`, `${address}; ${ana}`]) {
      expect(await read(bytesOf(file))).toMatchObject({
        invited: [`${ana} member`],
        failed: [{ error: { detail: expect.stringContaining("UTF-8") } }],
      });
    }
  });

  test.each([
    ["Mac", "R\x99le", "Propri\x8etaire", "D\x8esactiv\x8e"],
    ["DOS", "Fun\x87\xc6o", "Propri\x82taire", "D\x82sactiv\x82"],
  ])("of %s does not hide a heading or a word", async (_, heading, role, mark) => {
    const file = `Email;${heading};Statut\n${ana};${role};\nben@example.com;;${mark}`;

    expect((await read(bytesOf(file))).invited).toEqual([`${ana} owner`]);
  });
});
