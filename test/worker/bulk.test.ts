import { describe, expect, test } from "vitest";
import { freshEmail, heldQueue, meteredDatabase, startApp, times } from "../support/app.ts";

const app = startApp();
const path = "/v1/organization/invitations";

const bulk = (caller, invitations, query = "", headers = {}) =>
  caller.post(`${path}/bulk?${query}`, { invitations }, headers);
const upload = (caller, file, query = "") =>
  caller.post(`${path}/bulk?${query}`, file, { "Content-Type": "text/csv" });
const rowsOf = (count, fields) =>
  Array.from({ length: count }, () => ({ email: freshEmail(), ...fields }));

function tally({ body }) {
  const groups = Object.entries(Object.groupBy(body.items, ({ outcome }) => outcome));

  return Object.fromEntries(groups.map(([outcome, items]) => [outcome, items.length]));
}

describe("a bulk", () => {
  test("of 1,000 with a typo, a repeat and a member has a result for each row, in few round trips", async () => {
    const [database, queue] = [meteredDatabase(), heldQueue()];
    const team = await app.createTeam();
    const owner = team.owner.on(startApp({ DB: database.binding, MAIL_QUEUE: queue }));
    const live = await team.invite(freshEmail(), { message: "Kept" });

    const rows = rowsOf(1000);
    rows[1] = { email: "ana@example" };
    rows[2] = { email: rows[0].email.toUpperCase() };
    rows[3] = { email: team.owner.email };
    rows[4] = { email: live.email, role: "admin" };
    rows[5] = null;

    const send = () => bulk(owner, rows, "role=viewer", { "Idempotency-Key": "big" });
    const { trips, reply } = await database.measure(send);

    expect(trips).toBe(3);
    expect(tally(reply)).toEqual({ created: 995, refreshed: 1, skipped: 2, failed: 2 });
    expect(reply.body.items.slice(0, 5)).toMatchObject([
      { row: 1, outcome: "created", invitation: { email: rows[0].email, role: "viewer" } },
      {
        row: 2,
        email: "ana@example",
        outcome: "failed",
        error: { code: "invalid_request", errors: [{ pointer: "/email" }] },
      },
      { row: 3, outcome: "skipped", error: { detail: expect.stringContaining("row 1") } },
      { row: 4, outcome: "skipped", error: { code: "already_member" } },
      { row: 5, outcome: "refreshed", invitation: { id: live.id, role: "admin", message: "Kept" } },
    ]);

    expect((await send()).text).toBe(reply.text);
    expect(queue.take()).toHaveLength(996);
    expect(await team.events("invitation.created")).toHaveLength(996);
    expect((await team.owner.get("/v1/organization/usage")).body.pending_invitations).toBe(996);

    const last = reply.body.items.at(-1);
    expect(
      (
        await (
          await app.signIn(last.email)
        ).post("/v1/invitations/accept", { token: last.invitation.token })
      ).status,
    ).toBe(200);
  });

  test("of nearly 2 MB fits D1's limits", async () => {
    const { owner } = await app.createTeam();
    const fields = {
      message: "€".repeat(400),
      metadata: { note: '"'.repeat(350) },
      send_email: false,
    };
    const reply = await bulk(owner, rowsOf(1000, fields), "", { "Idempotency-Key": "heavy" });

    expect(tally(reply)).toEqual({ created: 1000 });
    expect(reply.body.items[999].invitation).toMatchObject({
      message: fields.message,
      metadata: fields.metadata,
    });
  });

  test("meets the role ceiling, the domains and the budgets row by row", async () => {
    const team = await app.createTeam();
    const admin = (await team.addMember("admin")).on(
      startApp({ MAIL_PER_ORGANIZATION_PER_DAY: "2" }),
    );
    await team.owner.patch("/v1/organization", { allowed_domains: ["example.com"] });

    const rows = [
      ...rowsOf(1, { role: "owner" }),
      { email: "x@other.example" },
      ...rowsOf(3),
      ...rowsOf(1, { send_email: false }),
    ];
    const { body } = await bulk(admin, rows);

    expect(body.items.map(({ error }) => error?.code)).toEqual([
      "forbidden",
      "domain_not_allowed",
      undefined,
      undefined,
      "rate_limited",
      undefined,
    ]);
  });

  test("keeps seats exact against other bulks and single calls", async () => {
    const team = await app.createTeam();
    await team.setLimits({ max_members: 26 });

    const [bulks, singles] = await Promise.all([
      times(3, () => bulk(team.owner, rowsOf(20, { send_email: false }))),
      times(5, () => team.owner.post(path, { email: freshEmail(), role: "member" })),
    ]);

    const told = bulks.reduce(
      (sum, reply) => sum + (tally(reply).created ?? 0),
      singles.filter(({ status }) => status === 201).length,
    );

    expect([told, (await team.invitations()).length]).toEqual([25, 25]);
  });

  test("as a dry run gives the same outcomes and changes nothing", async () => {
    const team = await app.createTeam();
    await team.setLimits({ plan: "pro" });
    const rows = rowsOf(12);

    expect(tally(await bulk(team.owner, rows, "dry_run=true"))).toEqual({ created: 10, failed: 2 });
    expect(await team.invitations()).toEqual([]);
    expect(tally(await bulk(team.owner, rows))).toEqual({ created: 10, failed: 2 });
    expect(tally(await bulk(team.owner, rowsOf(2)))).toEqual({ failed: 2 });
  });

  test("as a dry run by staff is logged as a read", async () => {
    const team = await app.createTeam();
    await bulk(await team.actAsStaff(), rowsOf(1), "dry_run=true");

    expect(await team.events("staff.viewed")).toHaveLength(1);
  });

  test("past its limits is a 413, and an empty one a 400", async () => {
    const { owner } = await app.createTeam();

    expect((await bulk(owner, rowsOf(1001))).status).toBe(413);
    expect((await upload(owner, "a@example.com\n".repeat(100_000))).status).toBe(413);
    expect((await upload(owner, `email\n${"a@example.com\n".repeat(1001)}`)).status).toBe(413);
    expect((await upload(owner, "x".repeat(2_200_000))).status).toBe(413);
    expect((await upload(owner, "\r".repeat(2_000_000))).status).toBe(413);
    expect((await bulk(owner, [])).status).toBe(400);
    expect((await owner.post(`${path}/bulk`)).status).toBe(400);
  });
});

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

describe("an export", () => {
  test("is safe in a spreadsheet, and reads back through the bulk route unchanged", async () => {
    const [from, to] = [await app.createTeam(), await app.createTeam()];

    const rows = [
      {
        email: "=1+1@example.com",
        role: "admin",
        message: '=HYPERLINK("x")\nsecond line',
        locale: "de",
      },
      { email: "'+tag@example.com", role: "viewer", message: "a;=1+1, b", locale: null },
    ];

    await bulk(from.owner, rows);
    const { text, headers } = await from.owner.get(`${path}/export`);

    expect(headers.get("Content-Type")).toBe("text/csv; charset=utf-8");
    expect(text).toContain(`"'=1+1@example.com"`);
    expect(text).toContain(`"'=HYPERLINK`);
    expect(text).toContain(`"a;=1+1, b"`);

    await upload(to.owner, text);
    expect(await to.invitations()).toMatchObject(rows);
  });

  test("has every row past a page, and takes the list's filters", async () => {
    const team = await app.createTeam();
    const lines = async (query) =>
      (await team.owner.get(`${path}/export?${query}`)).text.trim().split("\r\n");

    await bulk(team.owner, rowsOf(1000, { send_email: false }));
    await bulk(team.owner, rowsOf(5, { send_email: false, role: "admin" }));

    expect(new Set(await lines("")).size).toBe(1006);
    expect(await lines("role=admin")).toHaveLength(6);
    expect(await lines("status=revoked")).toHaveLength(1);
  });
});
