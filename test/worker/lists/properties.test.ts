import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { UsherError } from "../../../src/core/values/errors.ts";
import { textOfFile } from "../../../src/lists/formats/index.ts";
import { readList } from "../../../src/lists/read.ts";
import { workbookOf } from "../../support/workbook.ts";

// The readers are called directly, since a thousand requests would take a minute.
const holds = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 15, numRuns: 200 });

const utf8 = (text) => new TextEncoder().encode(text);
const utf16 = (text) =>
  new Uint8Array(Uint16Array.from(`\ufeff${text}`.split(""), (unit) => unit.charCodeAt(0)).buffer);

async function invitedBy(bytes) {
  const { rows, obstacles } = readList(await textOfFile(bytes), 1000);

  return rows.filter((_, index) => !obstacles[index]).map(({ email, role }) => ({ email, role }));
}

const address = fc
  .tuple(
    fc.stringMatching(/^[a-z0-9]{1,8}([.+_'-][a-z0-9]{1,5})?$/),
    fc.constantFrom("example.com", "bücher.example", "a.b.example"),
  )
  .map((parts) => parts.join("@"));

const person = fc.record({
  email: address,
  manager: address,
  role: fc.constantFrom("owner", "admin", "member", "viewer"),
  status: fc.constantFrom("Active", "", "Suspended"),
  notes: fc.string({ unit: fc.constantFrom(...'aé語 ,;|\t\n"@<>(') }),
  job: fc.constantFrom("Owner", "Admin", "Chef"),
});

const people = fc.uniqueArray(person, { minLength: 1, selector: ({ email }) => email });

const headings = {
  email: "E-mail",
  manager: "Manager email",
  role: "Role",
  status: "Status",
  notes: "Notes",
  job: "Job title",
};

const savedAs = fc.oneof(
  fc.constant((rows) => workbookOf([rows])),
  fc
    .record({
      delimiter: fc.constantFrom(",", ";", "\t", "|"),
      newline: fc.constantFrom("\n", "\r\n", "\r"),
      quotes: fc.boolean(),
      encode: fc.constantFrom(utf8, utf16),
    })
    .map(
      ({ encode, ...dialect }) =>
        (rows) =>
          encode(Papa.unparse(rows, dialect)),
    ),
);

test("a table gives its active people, in any order of columns and however it is saved", () =>
  holds(
    people,
    fc.shuffledSubarray(Object.keys(headings), { minLength: 6 }),
    fc.subarray(["Staff, spring", "Emails", "Ask hr@example.com"]),
    savedAs,
    async (list, order, titles, save) => {
      const table = [headings, ...list].map((row) => order.map((field) => row[field]));
      const active = list.filter(({ status }) => status !== "Suspended");

      expect(await invitedBy(save([...titles.map((title) => [title]), ...table]))).toEqual(
        active.map(({ email, role }) => ({ email, role })),
      );
    },
  ));

const dressed = fc.constantFrom(
  (email) => email,
  (email) => `Ruiz, Ana <${email}>`,
  (email) => `"Oz; Ben (Sales)" <${email}>`,
  (email) => `Eva <${email}<mailto:${email}>>`,
  (email) => `'${email}'`,
  (email) => `mailto:${email}`,
  (email) => `\u200e${email}\u00a0`,
);

test("a pasted list gives each address once and unchanged, however it is dressed", () =>
  holds(
    fc.uniqueArray(fc.tuple(address, dressed), { minLength: 1, selector: ([email]) => email }),
    fc.constantFrom(", ", "; ", "\n", ",\n", "\n- "),
    fc.constantFrom("", "To: "),
    async (entries, separator, label) => {
      const text = label + entries.map(([email, dress]) => dress(email)).join(separator);

      expect(await invitedBy(utf8(text))).toEqual(entries.map(([email]) => ({ email })));
    },
  ));

test("vCards give the same addresses wherever their lines are folded", () =>
  holds(people, fc.integer({ min: 12, max: 75 }), async (list, width) => {
    const lines = list.flatMap(({ email, manager }) => [
      "BEGIN:VCARD",
      `EMAIL;TYPE=HOME,PREF:${manager}`,
      `EMAIL;TYPE=WORK:${email}`,
      "END:VCARD",
    ]);
    const folded = lines.map((line) => line.match(new RegExp(`.{1,${width}}`, "g")).join("\r\n "));

    expect(await invitedBy(utf8(folded.join("\r\n")))).toEqual(
      list.map(({ email }) => ({ email })),
    );
  }));

const intact = [
  workbookOf([
    [
      ["Email", "Role"],
      ["ana@example.com", "admin"],
    ],
  ]),
  utf8('Name,Email,Role\n"Ruiz, Ana",Ana <ana@example.com>,admin\n'),
  utf8("BEGIN:VCARD\nEMAIL;ENCODING=QUOTED-PRINTABLE:ana=40example.com\nEND:VCARD"),
];

test.each(intact.map((file) => [file]))(
  "a damaged file is read or refused, and never a fault (%#)",
  (file) =>
    holds(
      fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { minLength: 1 }),
      async (changes) => {
        const damaged = file.slice();
        for (const [at, byte] of changes) damaged[at] = byte;

        const outcome = await invitedBy(damaged).catch((error) => error);

        expect(outcome).toSatisfy((each) => Array.isArray(each) || each instanceof UsherError);
      },
    ),
);
