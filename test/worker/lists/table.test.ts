import { describe, expect, test } from "vitest";
import { startApp } from "../../support/app.ts";
import { bulk, rehearse, upload } from "../../support/bulk.ts";

const app = startApp();
const [ana, ben, dev, boss] = ["ana", "ben", "dev", "boss"].map((name) => `${name}@example.com`);
const members = [`${ana} member`, `${ben} member`];

const read = async (file, query) => rehearse((await app.createTeam()).owner, file, query);

describe("custom roles and teams", () => {
  test("are read under their own headings, however the values are parted", async () => {
    const { owner, invitations } = await app.createTeam();
    const { id } = (await owner.post("/v1/organization/teams", { name: "Design" })).body;

    for (const key of ["a", "b", "c"])
      await owner.post("/v1/organization/roles", { key, name: key, permissions: [] });

    const file = `email,custom_roles,teams\n${ana},"a, b;c",${id}\n${ben},,\n${dev},a nobody,`;
    const { body } = await upload(owner, file);
    const invited = await invitations();

    expect(body.items.map(({ outcome }) => outcome)).toEqual(["created", "created", "failed"]);
    expect(invited.find(({ email }) => email === ana)).toMatchObject({
      custom_roles: ["a", "b", "c"],
      teams: [id],
    });
  });

  test("are not looked for in another system's columns of names", async () => {
    const file = `Email,Teams,Custom roles\n${ana},Design,Billing\n${ben},"Sales, EMEA",`;

    expect((await read(file)).invited).toEqual(members);
  });
});

describe("the address column", () => {
  test.each([
    ["Manager email", "Work email"],
    ["Correo del jefe", "Correo electrónico"],
    ["Correo personal", "Correo corporativo"],
    ["E-mail du responsable", "Adresse e-mail professionnelle"],
    ["Courriel personnel", "Courriel"],
    ["E-Mail (privat)", "E-Mail (geschäftlich)"],
    ["E-Mail des Vorgesetzten", "Mailadresse"],
    ["E-mail pessoal", "Endereço de e-mail"],
    ["E-mail do gestor", "E-mail corporativo"],
    ["MANAGEREMAIL", "PRIMARYEMAIL"],
    ["user.secondEmail", "user.email"],
    ["invited_by", "email_address"],
    ["Username", "Email"],
    ["UserPrincipalName", "PrimarySmtpAddress"],
    ["Contact email", "Work email"],
    ["Reports to", "Login"],
    ["Supervisor", "Kapcsolat"],
    ["Organizer email", "What is your email address?"],
  ])("is not %j but %j", async (other, own) => {
    const reply = await read(`${other};${own}\n${boss};${ana}\n${boss};${ben}`);

    expect(reply).toMatchObject({
      invited: members,
      columns: { email: { number: 2, heading: own }, role: null },
    });
  });

  test("is never filled in from a second one", async () => {
    const reply = await read(`Name,Email,Work email\nAna,${ana},\nDev,,${dev}\nEva,n/a,`);

    expect(reply.items).toMatchObject([
      { row: 1, outcome: "created" },
      { row: 2, outcome: "skipped", error: { code: "no_address" } },
      { row: 3, outcome: "skipped", error: { code: "no_address" } },
    ]);
  });

  test("is not read from a row that a comma has shifted", async () => {
    const file = `Name,Manager email,Email\nRuiz, Ana,${boss},${ana}\nBen,${boss},${ben},`;

    expect(await read(file)).toMatchObject({
      invited: [members[1]],
      failed: [{ error: { detail: expect.stringContaining("more cells") } }],
    });
  });

  test("may be repeated in another column", async () => {
    expect((await read(`mail,Email\n,${ana}\n${ben},${ben}`)).invited).toEqual(members);
  });

  test.each([
    [`Member email,User email\n${boss},${ana}`, "1 (Member email) and 2 (User email)"],
    [`Uno,Due\n${boss},${ana}`, "1 (Uno) and 2 (Due)"],
    [`Email,Home email\n,${ana}`, "2 (Home email)"],
    [`Email,Buddy\n,${ana}`, "2 (Buddy)"],
    [`${boss},${ana}\n${dev},`, "1 and 2"],
    [`Ana,${ana},${boss}\nEva,${dev}`, "2 and 3"],
  ])("is asked for, and then taken as named: %j", async (file, names) => {
    const { status, detail } = await read(file);

    expect([status, detail]).toEqual([400, expect.stringContaining(names)]);
    expect(detail).toContain("email_column");
    expect((await read(file, "email_column=2")).invited[0]).toBe(`${ana} member`);
  });

  test("can be named by its heading, and one that is not there is refused", async () => {
    const file = `Email,Home E-mail\n${boss},${ana}`;

    expect((await read(file, "email_column=home email")).invited).toEqual([members[0]]);
    expect((await read(file, "email_column=3")).detail).toContain('no column "3"');
    expect(
      (await bulk((await app.createTeam()).owner, [{ email: ana }], "email_column=1")).status,
    ).toBe(400);
  });
});

describe("around the table", () => {
  test.each(
    Object.entries({
      "titles and a total": `Staff report,,\nMade by,${boss},\n\nName,Email,Hours\nAna,${ana},3\nBen,${ben},4\nTotal,2 people,7`,
      "a title that mentions mail": `Email list, spring\nName,Email\nAna,${ana}\nBen,${ben}`,
      "a footer": `Name,Email\nAna,${ana}\nBen,${ben}\nPrinted by ${boss} on 3 May`,
      "a header on each page": `Name;E-Mail\nAna;${ana}\nSeite 2\nName;E-Mail\nBen;${ben}\nSumme;2`,
      "a second table": `Name,Email\nAna,${ana}\n\nManager,Firm,Work email\n${boss},Acme,${ben}`,
      "Markdown's rules": `| Name | Email |\n|---|---|\n| Ana | ${ana} |\n| Ben | ${ben} |`,
      "quotes on whole lines": `"Email,Manager"\n"${ana},${boss}"\n"""${ben}"",${boss}"`,
      "a name in quotes": `Email,Team\n"Ruiz, Ana" <${ana}>,Ops\n${ben},Ops`,
      "spaces that align it": `Name      Email\n----      -----\nAna Ruiz  ${ana}\nBen       ${ben}`,
    }),
  )("%s gives no row", async (_, file) => {
    const reply = await read(file);

    expect([reply.invited, reply.items?.length]).toEqual([members, 2]);
  });
});

describe("an account that is not in use", () => {
  test.each([
    ["Status", "Active", "Suspended by admin", "inactive"],
    ["User status", "STAGED", "DEPROVISIONED", "inactive"],
    ["Estado", "Activo", "Bloqueado", "inactive"],
    ["Statut du compte", "Actif", "Compte désactivé", "inactive"],
    ["Kontostatus", "Nicht gesperrt", "Nicht aktiv", "inactive"],
    ["Situação", "Ativo", "Desligado", "inactive"],
    ["state", "active", "ldap_blocked", "inactive"],
    ["Anmeldeinformationen blockieren", "False", "True", "inactive"],
    ["is_active", "1", "0", "inactive"],
    ["Aktiv", "WAHR", "FALSCH", "inactive"],
    ["Ativo", "Sim", "Não", "inactive"],
    ["Block credential", "False", "True", "inactive"],
    ["Sign-in blocked", "No", "Yes", "inactive"],
    ["deactivated_at", "", "2026-03-01", "inactive"],
    ["Account type", "Member", "Bot", "a bot"],
    ["isBot", "false", "true", "a bot"],
  ])("is skipped under %j", async (heading, fine, marked, reason) => {
    const reply = await read(`Email,${heading}\n${dev},${marked}\n${ana},${fine}`);

    expect(reply.invited).toEqual([members[0]]);
    expect(reply.skipped).toMatchObject([
      { email: dev, error: { code: "not_active", detail: expect.stringContaining(reason) } },
    ]);
  });

  test("is not read into another kind of status", async () => {
    const file = `Email,2FA status,billing-active,MFA enabled,Surname\n${ana},Disabled,0,false,Bot`;

    expect((await read(file)).invited).toEqual([members[0]]);
  });

  test("is skipped for real, and does not hide the same person's live account", async () => {
    const team = await app.createTeam();

    await upload(team.owner, `Email,Status\n${dev},Banned\n${ana},Deleted\n${ana},Active`);

    expect(await team.invitations()).toMatchObject([{ email: ana }]);
  });
});

describe("roles", () => {
  const fileOf = (heading, values) =>
    [`Email,${heading}`, ...values.map((value, row) => `p${row}@example.com,${value}`)].join("\n");

  async function rolesIn(heading, values, query = "") {
    const { items } = await read(fileOf(heading, values), query);

    return items.map(({ outcome, role }) => (outcome === "failed" ? outcome : role)).join(" ");
  }

  test.each([
    ["Access level", ["Owner", "Administrator", "User", "Reader"]],
    ["Org role", ["Primary Owner", "Workspace Admin", "Full Member", "Read-only"]],
    ["Rol de usuario", ["Propietaria", "Administradora", "Miembro", "Lector"]],
    ["Rôle", ["Propriétaire", "Administrateur", "Membre", "Lectrice"]],
    ["Benutzerrolle", ["Inhaber", "Admin", "Mitglied", "Betrachter"]],
    ["Função", ["Proprietário", "Administrador", "Membro", "Leitor"]],
  ])("are read under %j", async (heading, values) => {
    expect(await rolesIn(heading, values)).toBe("owner admin member viewer");
  });

  test.each([
    ["Role", ["Owner", "Barista"]],
    ["role", ["owner", "owner", "barista"]],
    ["Role", ["Owner", "Admin", "Chef"]],
    ["Função", ["Proprietário", "Administrador", "Garçom"]],
    ["Job role", ["Owner", "Admin"]],
    ["Title", ["Owner", "Admin"]],
  ])("are not granted by the job titles under %j: %j", async (heading, values) => {
    expect(await rolesIn(heading, values, "role=viewer")).toMatch(/^viewer( viewer)+$/);
  });

  test.each([
    [["admin", "wizard"], "admin failed"],
    [["Owner", "memebr"], "owner failed"],
    [["Guest", ""], "failed member"],
    [["Admin", "Editor", "Viewer"], "admin failed viewer"],
  ])("fail only the row that names an unknown one: %j", async (values, outcomes) => {
    expect(await rolesIn("Role", values)).toBe(outcomes);
  });

  test("are judged with the rows that are skipped", async () => {
    const cafe = `Email,Role,Active\n${ana},Owner,yes\n${dev},Barista,no`;

    expect((await read(cafe)).invited).toEqual([members[0]]);
    expect((await read(`Email,Role\n${ana},Owner\n${dev},Bot`)).invited).toEqual([`${ana} owner`]);
  });

  test("are not read from a column that the header leaves out", async () => {
    expect((await read(`Email\n${ana},Owner\n${ben},Admin`)).invited).toEqual(members);
  });

  test("come from the column that is named, or from none", async () => {
    expect(await rolesIn("Title", ["Owner", "Chef"], "role_column=Title")).toBe("owner failed");
    expect(await rolesIn("Role", ["Owner", "Admin"], "role_column=none")).toBe("member member");
    expect((await read(`Email,Role,Rol\n${ana},admin,owner`)).detail).toMatch(
      /2 \(Role\) and 3 \(Rol\).*role_column/,
    );
  });

  test("in a dry run are those that a refresh would keep", async () => {
    const team = await app.createTeam();
    await team.invite(ana, { role: "admin" });

    expect((await rehearse(team.owner, ana)).items).toMatchObject([
      { outcome: "refreshed", role: "admin" },
    ]);
  });
});

test("a language is read in any spelling, and an unknown one fails no row", async () => {
  const team = await app.createTeam();
  const file = `Email,Sprache,Nachricht\n${ana},pt_BR,Olá\n${ben},French,\n${dev},ja-JP,`;

  expect((await upload(team.owner, file)).body.items).toMatchObject([
    { invitation: { locale: "pt", message: "Olá" } },
    { invitation: { locale: "fr" } },
    { invitation: { locale: null } },
  ]);
});

test("what a customer wrote in a CRM is not mailed back to them", async () => {
  const { body } = await upload(
    (await app.createTeam()).owner,
    `Record ID,Email,Message\n1,${ana},I want a refund`,
  );

  expect(body).toMatchObject({
    columns: { message: null },
    items: [{ invitation: { message: null } }],
  });
});
