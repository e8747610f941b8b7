import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { days, freshEmail, heldQueue, startApp } from "../../support/app.ts";
import { operations } from "../../support/contract.ts";
import { publishEverywhere } from "../../support/domains.ts";
import { loopbackEndpoint } from "../../support/loopback.ts";

const seed = 20261221;

// Generated endpoints and addresses are stored, and nothing is ever sent to them.
const signedIn = startApp();
const app = startApp({
  MAIL_QUEUE: heldQueue(),
  CODE_QUEUE: heldQueue(),
  WEBHOOK_QUEUE: heldQueue(),
});

const people = {};

beforeAll(async () => {
  await publishEverywhere();

  people.owner = (await signedIn.signIn("owner@staff.example")).on(app);
  people.member = (await signedIn.signIn()).on(app);
});

const awkwardText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 12 }),
  fc.constantFrom(
    "",
    " ",
    "\0",
    "%",
    "'",
    '"',
    "?",
    "refused:0:0:",
    "__proto__",
    "-1",
    "1e999",
    "x".repeat(3000),
  ),
);

const junk = fc.oneof(
  awkwardText,
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(-1, 0.5, 2 ** 53, "\ud800", "0000-00-00T00:00:00Z"),
);

/** A new organization with one of everything, so that generated requests get past "not found". */
async function populate() {
  const org = (await people.owner.post("/v1/organizations", { name: "Fuzz" })).body;
  const owner = people.owner.with({ "X-Organization-Id": org.id });
  const make = async (path, body) => (await owner.post(path, body)).body;
  const invite = (email) =>
    make("/v1/organization/invitations", { email, role: "member", send_email: false });

  await people.member.post("/v1/invitations/accept", {
    token: (await invite(people.member.email)).token,
  });

  const other = (await people.member.post("/v1/organizations", { name: "Other" })).body;
  const received = await people.member.post(
    "/v1/organization/invitations",
    { email: owner.email, role: "member", send_email: false },
    { "X-Organization-Id": other.id },
  );

  const records = await Promise.all([
    invite(freshEmail()),
    make("/v1/organization/teams", { name: "Team" }),
    make("/v1/organization/domains", { domain: "staff.example" }),
    make("/v1/organization/roles", { key: "billing", name: "Billing", permissions: [] }).then(
      ({ key }) => ({ id: key }),
    ),
    make("/v1/api-keys", { name: "Key" }),
    make("/v1/organization/invite-links", { role: "member" }),
    make("/v1/organization/webhooks", { url: loopbackEndpoint().url }),
  ]);

  const ids = [
    org.id,
    people.member.id,
    people.member.id.replace("usr", "user"),
    ...records.map(({ id }) => id),
  ];

  return { owner, org, ids, token: received.body.token };
}

/** Values that the schema allows, or comes close to allowing. */
function valuesOf(schema, name, document, world) {
  const within = (inner, innerName = name) => valuesOf(inner, innerName, document, world);

  if (schema.$ref) return within(document.components.schemas[schema.$ref.split("/").at(-1)]);
  if (schema.allOf) return within(schema.allOf[0]);
  if (schema.anyOf) return fc.oneof(...schema.anyOf.map((option) => within(option)));
  if (schema.enum) return fc.constantFrom(...schema.enum);

  const [type] = [schema.type].flat();

  if (type === "null") return fc.constant(null);
  if (type === "boolean") return fc.boolean();
  if (type === "integer")
    return fc.integer({ min: schema.minimum ?? 1, max: Math.min(schema.maximum ?? 100, 2 ** 30) });
  if (type === "array") return fc.array(within(schema.items), { minLength: 1, maxLength: 3 });

  if (type === "object") {
    const fields = Object.entries(schema.properties ?? {}).map(([key, inner]) => [
      key,
      within(inner, key),
    ]);

    return fc.record(Object.fromEntries(fields), {
      requiredKeys: schema.required ?? [],
      noNullPrototype: true,
    });
  }

  if (/slug/.test(name)) return fc.constant(world.org.slug);
  if (name === "token") return fc.constant(world.token);
  if (name === "page_token") return fc.constant("");
  if (/url$/.test(name))
    return fc.constant(name === "url" ? loopbackEndpoint().url : "https://app.example.com/next");
  if (/email$/.test(name)) return fc.nat(99).map((number) => `fuzz${number}@example.com`);
  if (schema.format === "date-time")
    return fc.constant(new Date(Date.now() + days(1)).toISOString());

  const prefix = /^[a-z]+_/.exec(schema.example)?.[0];
  const known = prefix && world.ids.find((id) => id.startsWith(prefix));

  return known || schema.example
    ? fc.constant(known || schema.example)
    : fc.string({ unit: "grapheme", minLength: 1, maxLength: 10 });
}

function requestsFor({ parameters = [], requestBody, document }, world) {
  const parametersIn = (place) => {
    const listed = parameters.filter((parameter) => parameter.in === place);
    const properties = Object.fromEntries(listed.map(({ name, schema }) => [name, schema]));

    return {
      type: "object",
      properties,
      required: listed.filter(({ required }) => required).map(({ name }) => name),
    };
  };

  const body = requestBody?.content["application/json"]?.schema;
  const properties = {
    path: parametersIn("path"),
    query: parametersIn("query"),
    ...(body && { body }),
  };
  const valid = valuesOf(
    { type: "object", properties, required: Object.keys(properties) },
    "",
    document,
    world,
  );

  const broken = fc.tuple(valid, fc.nat(), junk).map(([request, choice, value]) => {
    const fields = Object.entries(request).flatMap(([place, values]) =>
      [...Object.keys(values), "extra"].map((key) => [place, key]),
    );
    const [place, key] = fields[choice % fields.length];

    return { ...request, [place]: { ...request[place], [key]: value } };
  });

  // The broken ones go first, while there is still something for them to act on.
  return [...fc.sample(broken, { seed, numRuns: 10 }), ...fc.sample(valid, { seed, numRuns: 4 })];
}

function urlOf(template, { path, query }) {
  const encode = (value) =>
    encodeURIComponent((typeof value === "string" ? value : JSON.stringify(value)).toWellFormed());
  const pairs = Object.entries(query).flatMap(([name, value]) =>
    [value].flat().map((item) => `${name}=${encode(item)}`),
  );

  return `${template.replace(/\{(\w+)\}/g, (_, name) => encode(path[name]).replace(/^\.*$/, "-"))}?${pairs.join("&")}`;
}

test.each([...new Set(operations.map(({ dialect }) => dialect.title))])(
  "requests generated from the %s document give no 500, and each reply matches it",
  { timeout: 180_000 },
  async (title) => {
    const ofDialect = operations.filter(({ dialect }) => dialect.title === title);
    const reached = new Set();
    let world = await populate();

    for (const operation of ofDialect) {
      const { method, operationId } = operation;
      const caller =
        operationId === "deleteSession" ? (await signedIn.signIn()).on(app) : world.owner;

      for (const request of requestsFor(operation, world)) {
        const url = urlOf(operation.path, request);
        const { status } = await caller.send(method, url, request.body);

        expect(status, `${method} ${url} ${JSON.stringify(request.body)}`).toBeLessThan(500);
        if (status < 300) reached.add(operationId);
      }

      if (method !== "GET" && reached.has(operationId)) world = await populate();
    }

    expect(reached.size).toBeGreaterThan(ofDialect.length * 0.6);
  },
);

const piecesOf = (...pieces) =>
  fc
    .array(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: "binary", maxLength: 2 }),
      ),
      { maxLength: 9 },
    )
    .map((parts) => parts.join(""));

test("whatever is taken as an address is one plain address, equal to itself", async () => {
  const { owner } = await populate();
  const part = piecesOf("a", "B", "7", "a", ".", "+", "-", "ü", "ß", "xn--");
  const emails = fc
    .sample(fc.tuple(part, part, fc.constantFrom(".example", ".example", "", ".1", "\n.example")), {
      seed,
      numRuns: 1000,
    })
    .map(([local, domain, end]) => `${local}@${domain}${end}`);
  const invite = async (list) =>
    (
      await owner.post("/v1/organization/invitations/bulk", {
        invitations: list.map((email) => ({ email, send_email: false })),
      })
    ).body.items;

  const taken = (await invite(emails))
    .filter(({ invitation }) => invitation)
    .map(({ invitation }) => invitation.email);

  expect(taken.length).toBeGreaterThan(20);
  for (const email of taken) expect(email).toMatch(/^[!-?A-~]+@[\p{L}\p{M}\p{N}.-]+$/u);
  expect(new Set((await invite(taken)).map(({ outcome }) => outcome))).toEqual(
    new Set(["refreshed"]),
  );
});

test("any file is read or refused with a reason", async () => {
  const { owner } = await populate();
  const text = piecesOf(
    "email",
    "role",
    "a@example.com",
    "admin",
    ",",
    ";",
    "\t",
    '"',
    "\n",
    "\r",
    "<",
    ">",
    " ",
    "\ufeff",
  );

  const seen = [];

  const property = fc.asyncProperty(
    fc.oneof(text, text, fc.uint8Array({ maxLength: 40 })),
    async (file) => {
      const { status } = await owner.post("/v1/organization/invitations/bulk?dry_run=true", file, {
        "Content-Type": "text/csv",
      });

      expect([200, 400]).toContain(status);
      seen.push(status);
    },
  );

  await fc.assert(property, { seed, numRuns: 300 });

  expect(seen.filter((status) => status === 200).length).toBeGreaterThan(20);
  expect(seen).toContain(400);
});

test("any page token gives a page of the caller's own rows, or a 400", async () => {
  const { owner, org } = await populate();
  const forged = fc.tuple(
    fc.constantFrom("older", "newer", "up"),
    fc.oneof(fc.maxSafeInteger(), junk),
    junk,
  );
  const encoded = forged.map((cursor) =>
    btoa(String.fromCharCode(...new TextEncoder().encode(JSON.stringify(cursor))))
      .replaceAll("+", "-")
      .replaceAll("/", "_")
      .replaceAll("=", ""),
  );

  const shown = [];

  const property = fc.asyncProperty(fc.oneof(encoded, awkwardText), async (token) => {
    const { status, body } = await owner.get(
      `/v1/organization/invitations?page_token=${encodeURIComponent(token)}`,
    );

    expect([200, 400]).toContain(status);
    shown.push(...(body.items ?? []));
  });

  await fc.assert(property, { seed, numRuns: 200 });

  expect(shown.length).toBeGreaterThan(5);
  expect(new Set(shown.map(({ org_id }) => org_id))).toEqual(new Set([org.id]));
});
