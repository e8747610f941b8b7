import { expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { rehearse } from "../../support/bulk.ts";

const app = startApp();
const [ana, ben] = ["ana@example.com", "ben@example.com"];

const read = async (file, query) => rehearse((await app.createTeam()).owner, file, query);

test.each([
  `À : ${ana}\nCc:${ben}`,
  `An: Ruiz, Ana <${ana}>; St.Clair, Ben <${ben}>\nBetreff: Willkommen`,
  `• ${ana}\n•${ben}`,
  `1. ${ana}\n2) ${ben}`,
  `> *${ana}*\n> -${ben}`,
  `'${ana}', '${ben}'`,
  `["${ana}", "${ben}"]`,
  `“${ana}”; « ${ben} »`,
  `\u202a${ana}\u202c,\u00a0b\u200be\u00adn@example.com`,
  `mailto:${ana}?subject=Hi, <mailto:${ben}|Ben>`,
  `[Ana](mailto:${ana}) and [${ben}](mailto:${ben})`,
  `${ana}<mailto:old@example.com>; "old@example.com" <${ben}>`,
  `Ana Ruiz <${ana}> Ben Oz <${ben}>`,
  `Hi @eva, please invite ${ana} and ${ben}. Thanks!`,
  `Ana Ruiz\nDesigner\n${ana}\n\nBen Oz\n+1 555 0100\nhttps://example.com/@ben\n${ben}`,
  `Ana Ruiz - ${ana}\nBen (${ben})`,
  `Ana ${ana}\nBen Oz ${ben}`,
  `Emails\n${ana}, ${ben}`,
  `${ana}，${ben}`,
])("%j holds two people and nothing else", async (text) => {
  const { invited, items } = await read(text);

  expect([invited, items?.length]).toEqual([[`${ana} member`, `${ben} member`], 2]);
});

test.each([
  "ana ruiz@example.com",
  "Ana. ruiz@example.com",
  "ana @example.com",
  "ana@example,com",
  "o’brien@example.com",
  "ana-at-example",
])("%j is reported, and invites nobody else", async (typo) => {
  for (const text of [`${typo}\n${ben}`, `Email;Team\n${typo};Ops\n${ben};Ops`]) {
    const { invited, failed } = await read(text);

    expect([invited, failed.length]).toEqual([[`${ben} member`], 1]);
  }
});

test("lines that were wrapped are a list, and no table", async () => {
  const text = "a@example.com, b@example.com,\nc@example.com, d@example.com,";

  expect((await read(text)).invited).toHaveLength(4);
});

test("rows with no header may have a role, or a mark", async () => {
  const text = `${ana} Administrador\n${ben},viewer\ndev@example.com,Suspended`;

  expect(await read(text)).toMatchObject({
    invited: [`${ana} admin`, `${ben} viewer`],
    skipped: [{ email: "dev@example.com" }],
    columns: { email: { number: 1, heading: null }, role: { number: 2, heading: null } },
  });
});

test("job titles with no header grant nothing until the column is named", async () => {
  const text = `${ana},Owner\n${ben},Barista`;

  expect((await read(text)).detail).toMatch(/ambiguous.*role_column/);
  expect((await read(text, "role_column=none")).invited).toEqual([
    `${ana} member`,
    `${ben} member`,
  ]);
});
