import assert from "node:assert/strict";
import { test } from "node:test";
import { asLines, rolesOf, saveFile, sharedUsher } from "./importing.ts";
import { holdPort } from "./support.ts";

const usher = sharedUsher();

const person = (id, seat, role = seat === 0 ? "owner" : "member") => ({
  external_id: `${id}-${seat}`,
  email: `p${seat}@${id}.example`,
  role,
});

const team = (id, size = 2, more = {}) => ({
  external_id: id,
  name: `Team ${id}`,
  members: Array.from({ length: size }, (_, seat) => person(id, seat)),
  ...more,
});

const writesIn = (bodies) => bodies.map((body) => JSON.parse(body)).filter((body) => !body.dry_run);

test("moves in the route's body, with join dates and invitations, and only once", async (t) => {
  const acme = team("acme", 2, { invitations: [{ email: "new@acme.example", role: "viewer" }] });
  acme.members[1].joined_at = "2021-05-04T03:02:01.000Z";

  const file = saveFile(t, { organizations: [acme] });
  const first = await usher.run([file]);

  assert.equal(first.status, 0, first.output);
  assert.match(first.output, /Calling http:\S+ \(--url\), with the app key in APP_KEYS/);
  assert.match(first.output, /Done: 1 created, .* 2 members and 1 invitation added/);
  assert.doesNotMatch(first.output, /usk_/);

  const members = await usher.members("acme");

  assert.deepEqual(rolesOf(members), { p0: "owner", p1: "member" });
  assert.equal(members.find(({ role }) => role === "member").joined_at, acme.members[1].joined_at);
  assert.deepEqual(rolesOf(await usher.invitations("acme")), { new: "viewer" });
  assert.match((await usher.run([file])).output, /0 created, 0 updated, 1 unchanged/);

  const [{ id }] = await usher.invitations("acme");
  const resent = await usher.client.resendInvitation(
    { path: { id } },
    { organizationId: "ext:acme" },
  );

  assert.deepEqual([resent.id, resent.status], [id, "pending"]);
});

test("reads lines, an array, and what Windows saves", async (t) => {
  const named = (id) => team(id, 1, { name: "Zoë’s 🚲" });

  const { output } = await usher.run([
    saveFile(t, `\ufeff${asLines([named("a1")])}\r\n\ufeff${JSON.stringify(named("a2"))}`),
    saveFile(t, [named("a3")]),
    saveFile(t, Buffer.from(`\ufeff${asLines([named("a4")])}`, "utf16le")),
  ]);

  assert.match(output, /4 created/);
  assert.equal((await usher.organization("a4")).name, "Zoë’s 🚲");
});

test("changes nothing in a dry run, however it is asked for", async (t) => {
  const file = saveFile(t, asLines([team("dry")]));

  const runs = await Promise.all([
    usher.run([file, "--dry-run"]),
    usher.run([file], { env: { npm_config_dry_run: "true" } }),
    usher.run([saveFile(t, { organizations: [team("dry")], dry_run: true })]),
  ]);

  for (const { output } of runs) assert.match(output, /Dry run.* 1 created.* 2 members/);
  assert.equal(await usher.organization("dry"), null);
});

test("names each bad organization with its reason, and moves the rest in", async (t) => {
  const withMember = (id, member) => team(id, 0, { members: [person(id, 0), member] });

  const { status, output } = await usher.run([
    saveFile(t, {
      organizations: [
        team("ownerless", 0, { members: [person("ownerless", 1)] }),
        withMember("role", person("role", 1, "boss")),
        withMember("address", { ...person("address", 1), email: "nobody" }),
        withMember("huge", { ...person("huge", 1), name: "x".repeat(2 ** 21) }),
        null,
        team("good"),
      ],
    }),
  ]);

  assert.equal(status, 1);
  assert.match(output, /Failed: Team ownerless \(ownerless\): .*needs an owner/);
  assert.match(output, /Failed: Team role \(role\): role of "p1@role.example": /);
  assert.match(output, /Failed: Team address \(address\): email of "nobody": An address needs/);
  assert.match(output, /Failed: Team huge \(huge\): .*larger than a whole call/);
  assert.match(output, /Failed: number 5: /);
  assert.match(output, /1 created, 0 updated, 0 unchanged, 5 failed/);
  assert.equal(await usher.organization("address"), null);
  assert.equal((await usher.members("good")).length, 2);
});

test("finds contradictions that lie in different calls", async (t) => {
  const twice = team("twice", 1200);
  twice.members.push(person("twice", 1));

  const source = [
    team("early", 1000),
    team("early", 1),
    team("taker", 0, { members: [{ ...person("taker", 0), email: "P1@early.example" }] }),
    team("mover", 0, { members: [{ ...person("mover", 0), external_id: "early-2" }] }),
    twice,
  ];

  const { output } = await usher.run([saveFile(t, asLines(source)), "--dry-run"]);

  assert.match(output, /\(early\): An earlier organization has the same external_id/);
  assert.match(output, /\(taker\): p1@early.example is the address of both early-1 and taker-0/);
  assert.match(output, /\(mover\): early-2 has two addresses/);
  assert.match(output, /\(twice\): twice-1 is listed twice/);
  assert.match(output, /1 created, 0 updated, 0 unchanged, 4 failed/);
});

test("passes unknown fields and long numbers on as they are written", async (t) => {
  const sent = team("later", 1, { teams: [{ name: "Design" }], metadata: { id: "long" } });
  sent.members[0].custom_roles = ["billing"];

  const line = JSON.stringify(sent).replace('"long"', "12345678901234567891");
  const { url, bodies } = await usher.relay(t);
  const { output } = await usher.run([saveFile(t, line), "--dry-run"], { url });

  assert.ok(bodies.at(-1).includes(line), bodies.at(-1));
  assert.match(output, /metadata\/id: This number cannot be kept exactly/);
});

test("keeps each call within 2 MB", async (t) => {
  const heavy = (id, size) => {
    const organization = team(id, size);
    for (const member of organization.members) member.metadata = { note: "é".repeat(2000) };

    return organization;
  };

  const { url, bodies } = await usher.relay(t);
  const source = asLines([heavy("h1", 300), heavy("h2", 300), heavy("h3", 600)]);
  const { output } = await usher.run([saveFile(t, source), "--dry-run"], { url });

  assert.match(output, /3 created, .* 0 failed; 1,200 members/);
  assert.ok(bodies.every((body) => Buffer.byteLength(body) <= 2 * 1024 * 1024));
});

test("sends a large organization in parts, owners first", async (t) => {
  const large = team("large", 1100, { invitations: [{ email: "i@large.example", role: "admin" }] });
  large.members.reverse();

  const file = saveFile(t, [large]);
  const totals = /1 created, .* 0 failed; 1,100 members and 1 invitation added/;

  assert.match((await usher.run([file, "--dry-run"])).output, totals);
  assert.match((await usher.run([file])).output, totals);
  assert.equal((await usher.members("large")).length, 1100);
});

test("leaves nothing of a large organization whose last part is bad", async (t) => {
  const spoilt = team("spoilt", 1100);
  spoilt.members.at(-1).role = "boss";

  const { status, output } = await usher.run([saveFile(t, [spoilt])]);

  assert.equal(status, 1);
  assert.match(output, /\(spoilt\): role of "p1099@spoilt.example"/);
  assert.equal(await usher.organization("spoilt"), null);
});

test("finishes with nothing doubled after it was stopped inside an organization", async (t) => {
  const invitations = [{ email: "i@stopped.example", role: "member" }];
  const file = saveFile(t, [team("before", 2, { invitations }), team("cut", 1100), team("after")]);

  const { url, bodies } = await usher.relay(t, (_body, response) => {
    return writesIn(bodies).length > 2 && response.writeHead(403).end();
  });

  const stopped = await usher.run([file], { url });

  assert.equal(stopped.status, 1);
  assert.match(stopped.output, /1 of 3…[\s\S]*Run it again to finish/);
  assert.equal((await usher.members("cut")).length, 1000);
  assert.equal(await usher.organization("after"), null);

  const { status, output } = await usher.run([file]);

  assert.equal(status, 0);
  assert.match(output, /1 created, 1 updated, 1 unchanged, 0 failed; 102 members and 0 invit/);
  assert.equal((await usher.members("cut")).length, 1100);
  assert.equal((await usher.members("before")).length, 2);
  assert.equal((await usher.invitations("before")).length, 1);
});

test("sends nothing from a source that it cannot read, and says why", async (t) => {
  const good = asLines([team("unsent")]);

  const cases = [
    [`${good}{"external_id": "x", "members": [`, /source ends in the middle/],
    [`${good}{"external_id": 'x'}\n`, /source:2 is not valid JSON/],
    [`${good}{"errors": []}\n`, /source:2 is not an organization/],
    [Buffer.from(`${good}{"name": "Zoë"}`, "latin1"), /source is not UTF-8/],
    [{ organizations: [team("unsent")], dryRun: true }, /only "dry_run"/],
    ["", /There is no organization in/],
  ];

  for (const [content, message] of cases) {
    const { status, output } = await usher.run([saveFile(t, content)]);

    assert.equal(status, 1);
    assert.match(output, message);
  }

  assert.match((await usher.run(["no-such-file"])).output, /^no-such-file cannot be read/);
  assert.equal(await usher.organization("unsent"), null);
});

test("names a wrong key, an Usher that is not there, and a flag that npm kept", async (t) => {
  const file = saveFile(t, [team("unreached")]);
  const { port, release } = await holdPort();
  await release();

  const [wrongKey, absent, kept] = await Promise.all([
    usher.run([file], { env: { APP_KEYS: `usk_${"x".repeat(40)}` } }),
    usher.run([file], { url: `http://127.0.0.1:${port}` }),
    usher.run([file], { env: { npm_config_role: "a=admin" } }),
  ]);

  assert.match(wrongKey.output, /does not know the key in APP_KEYS/);
  assert.doesNotMatch(wrongKey.output, /usk_/);
  assert.match(absent.output, /No answer came .* Is Usher running/);
  assert.match(kept.output, /npm kept --role/);
});
