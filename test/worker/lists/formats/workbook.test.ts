import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { rehearse } from "../../../support/bulk.ts";
import { relationsOf, sheetOf, understated, workbookOf, zipOf } from "../../../support/workbook.ts";

const app = startApp();
const [ana, ben, boss] = ["ana", "ben", "boss"].map((name) => `${name}@example.com`);

const team = [
  ["Name", "Manager", "Email", "Role"],
  ["Ruiz, Ana & Co", boss, ana, "Admin"],
  ["", "", ben],
];

const inline = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
const header = `<row>${inline("Email")}${inline("Role")}${inline("Active")}</row>`;

const read = async (file, query) => rehearse((await app.createTeam()).owner, file, query);

test.each(
  Object.entries({
    "shared strings and gaps": () => workbookOf([team]),

    "other sheets first": () =>
      workbookOf([[["Budget"]], [["Email"], [boss]], [["Ask", boss]], team, [["Email"], [boss]]], {
        hidden: [1],
      }),

    "CSV in one column": () => workbookOf([[["Email,Role"], [`${ana},admin`], [`${ben},`]]]),

    "rich text, formulas and booleans": () =>
      workbookOf(
        [
          sheetOf(`${header}
            <row><c t="s"><v>0</v></c>${inline("admin_x000D_")}<c t="b"><v>1</v></c></row>
            <row><c t="str"><f>LOWER(D3)</f><v>ben&#64;example.com</v></c><c t="e"><v>#N/A</v></c></row>
            <row>${inline(boss)}<c/><c t="b"><v>0</v></c></row>`),
        ],
        {
          parts: {
            "xl/sharedStrings.xml":
              "<sst><si><r><rPr><b/></rPr><t>ana</t></r>\n<r><t>@example.com</t></r><rPh><t>アナ</t></rPh></si></sst>",
          },
        },
      ),

    "names that link to addresses": () =>
      workbookOf(
        [
          sheetOf(
            `${header}<row>${inline("Ruiz, Ana")}${inline("admin")}</row>
            <row><c t="str"><f>HYPERLINK("mailto:${ben}","Write")</f><v>Write</v></c></row>`,
            '<hyperlinks><hyperlink ref="A2" r:id="rId1"/></hyperlinks>',
          ),
        ],
        {
          parts: {
            "xl/worksheets/_rels/sheet1.xml.rels": relationsOf([
              `mailto:${ana}?subject=a&amp;cc=b`,
            ]),
          },
        },
      ),

    "a stale link, prefixes and absolute paths": () =>
      workbookOf(
        [
          sheetOf(
            `${header}<row>${inline(ana)}${inline("admin")}</row><row>${inline(ben)}</row>`,
            '<hyperlinks><hyperlink ref="A2" r:id="rId1"/></hyperlinks>',
          ).replace(/<(\/?)(?=\w)/g, "<$1x:"),
        ],
        {
          parts: {
            "xl/_rels/workbook.xml.rels": relationsOf(["/xl/worksheets/sheet1.xml"]),
            "xl/worksheets/_rels/sheet1.xml.rels": relationsOf([`mailto:${boss}`]),
          },
        },
      ),
  }),
)("a workbook with %s is read", async (_, make) => {
  expect(await read(make())).toMatchObject({
    invited: [`${ana} admin`, `${ben} member`],
    failed: [],
  });
});

const bomb = () => workbookOf([sheetOf("<row/>".repeat(3_000_000))]);

test.each([
  ["unpacks past the limit", 413, /16 MB/, bomb],
  ["understates its size", 413, /16 MB/, () => understated(bomb())],
  [
    "repeats one long string",
    413,
    /more cells or text/,
    () =>
      workbookOf([sheetOf('<row><c t="s"><v>0</v></c></row>'.repeat(5000))], {
        parts: { "xl/sharedStrings.xml": `<sst><si><t>${"a".repeat(30_000)}</t></si></sst>` },
      }),
  ],
  [
    "fills its last column",
    413,
    /more cells or text/,
    () =>
      workbookOf([
        sheetOf(Array.from({ length: 100 }, (_, row) => `<c r="XFD${row}"><v>1</v></c>`).join("")),
      ]),
  ],
  ["is cut short", 400, /damaged/, () => workbookOf([team]).slice(0, 400)],
  ["has broken XML", 400, /damaged/, () => workbookOf([sheetOf("<row><c></row>")])],
  ["nests without end", 400, /damaged/, () => workbookOf(["<a>".repeat(1000)])],
  ["has no address", 400, /No address/, () => workbookOf([[["Budget"]]])],
  ["is OpenDocument", 400, /another kind/, () => zipOf({ "content.xml": "<office/>" })],
])("a workbook that %s is refused", async (_, status, cause, make) => {
  expect(await read(make())).toMatchObject({
    status,
    detail: expect.stringMatching(cause),
  });
});
