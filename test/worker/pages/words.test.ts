import { describe, expect, test } from "vitest";
import { dashboardWords } from "../../../src/locales/dashboard/index.ts";
import { dashboard, sections, staffBrowser } from "../../support/dashboard.ts";
import { unescaped } from "../../support/pages.ts";

const translated = ["es", "fr", "de", "pt"];

const textsIn = (words) =>
  Object.values(words).flatMap((value) => (typeof value === "object" ? textsIn(value) : value));

describe("the dashboard's language", () => {
  test.each(translated)("no English sentence is left on a page in %s", async (locale) => {
    const { team, base, owner } = await dashboard();
    const sentences = textsIn(dashboardWords.en).filter(
      (text) => typeof text === "string" && text.includes(" "),
    );

    await team.invite();
    await team.addMember();
    await team.createKey();

    const paths = [...sections.map((section) => base + section), "/account", "/new-organization"];

    for (const path of paths) {
      const page = unescaped((await owner.open(path, { "Accept-Language": locale })).text);

      expect(page).toContain(`<html lang="${locale}">`);
      expect(sentences.filter((sentence) => page.includes(sentence))).toEqual([]);
    }
  });

  test("a choice outlasts its link and the browser's preference, but not in the staff console", async () => {
    const { base, owner } = await dashboard();
    const staff = await staffBrowser();
    const french = { "Accept-Language": "fr-CA" };

    expect((await owner.open(base, french)).heading).toBe("Membres");
    expect((await owner.open(`${base}?lang=de`, french)).heading).toBe("Mitglieder");
    expect((await owner.open(`${base}/audit`, french)).heading).toBe("Protokoll");
    expect((await staff.open("/staff/audit", french)).text).toContain('<html lang="en">');
  });

  test("notices, refusals and faults in a field are translated", async () => {
    const { team, base, owner } = await dashboard();

    await owner.open(`${base}?lang=de`);
    await owner.submit(`${base}/settings`, "rename", { name: "Neu" });

    const link = { role: "member", days: "7", domains: "no-dot" };

    expect((await owner.open(base)).text).toContain("Ihre Änderungen wurden gespeichert.");
    expect((await owner.submit(base, "leave", { id: team.owner.id })).alert).toContain(
      "braucht einen Inhaber",
    );
    expect((await owner.submit(`${base}/links`, "create", link)).alert).toBe(
      "Es wurde nichts geändert. Geben Sie Domains wie example.com ein, durch Kommas getrennt.",
    );
  });

  test("a preview gives each row's outcome and reason in the reader's language", async () => {
    const { team, base, owner } = await dashboard();
    const addresses = `new@example.com\ntypo@example\n${team.owner.email}`;

    const { text } = await owner.submit(`${base}/invite?lang=fr`, "preview", { addresses });

    expect(text).toContain("Envoyer 1 invitation<");
    expect(text).toMatch(/2 lignes écartées sur 3.*n’est pas valide.*déjà membre.*Sera invitée/s);
  });

  test.each([
    ["de", "0 Mitglieder", "1 Mitglied", "1.200 Mitglieder"],
    ["fr", "0 membre", "1 membre", "1\u202f200 membres"],
    ["pt", "0 membros", "1 membro", "1.200 membros"],
  ])("%s counts in its own way", (locale, ...expected) => {
    expect([0, 1, 1200].map(dashboardWords[locale].members.count)).toEqual(expected);
  });
});
