import { describe, expect, test } from "vitest";
import { freshEmail, origin, sortedStatusesOf, startApp, times } from "../../../support/app.ts";
import { connectDirectory, expectError, idsOf, userSchema } from "../../../support/scim.ts";
import { tablesHolding } from "../../../support/storage.ts";

const app = startApp();

const enterprise = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

describe("Okta", () => {
  test("looks, creates, replaces, deactivates and reactivates", async () => {
    const okta = await connectDirectory(app);
    const email = okta.colleague();
    const lookup = `/Users?filter=${encodeURIComponent(`userName eq "${email}"`)}&startIndex=1&count=100`;

    const profile = {
      userName: email,
      name: { givenName: "Ana", familyName: "Lima" },
      emails: [{ primary: true, value: email, type: "work" }],
      displayName: "Ana Lima",
      locale: "en-US",
      externalId: "00ujl29u0le5T6Aj10h7",
      active: true,
    };

    expect(await okta.get(lookup)).toEqual({
      schemas: ["urn:ietf:params:scim:api:messages:2.0:ListResponse"],
      totalResults: 0,
      startIndex: 1,
      itemsPerPage: 0,
      Resources: [],
    });

    const body = { schemas: [userSchema], ...profile, groups: [], password: "1mz050nq-dummy" };
    const made = await okta.send("POST", "/Users", body);
    const user = { path: `/Users/${made.body.id}` };

    expect(made.status).toBe(201);
    expect(made.body).toMatchObject({ ...profile, meta: { resourceType: "User" } });
    expect(made.headers.get("Location")).toBe(`${origin}/scim/v2${user.path}`);
    expect(made.text).not.toContain("password");
    expect(await tablesHolding(body.password)).toEqual([]);
    expect((await okta.get(lookup)).Resources).toEqual([made.body]);
    expect((await okta.memberAt(email)).role).toBe("member");

    const renamed = { ...made.body, groups: [], name: { givenName: "Anna" } };

    expect((await okta.send("PUT", user.path, renamed)).body.name).toEqual({ givenName: "Anna" });

    expect((await okta.setActive(user, false)).body.active).toBe(false);
    expect(await okta.memberAt(email)).toBeUndefined();

    expect((await okta.setActive(user, true)).body.active).toBe(true);
    expect(await okta.memberAt(email)).toBeDefined();

    // An app from the wizard does this by PUT.
    expect((await okta.send("PUT", user.path, { ...renamed, active: false })).status).toBe(200);
    expect(await okta.memberAt(email)).toBeUndefined();

    expect((await okta.send("PUT", user.path, { userName: email })).body.active).toBe(false);
  });

  test("a user name is taken in any case, even in a race", async () => {
    const okta = await connectDirectory(app);
    const userName = okta.colleague();
    const replies = await times(3, () => okta.send("POST", "/Users", { userName }));
    const shouted = { userName: userName.toUpperCase() };

    expect(sortedStatusesOf(replies)).toEqual([201, 409, 409]);
    expectError(await okta.send("POST", "/Users", shouted), 409, "uniqueness");
    expectError(await okta.send("PUT", (await okta.addUser()).path, shouted), 409, "uniqueness");
  });

  test("pages have everyone once, also after a deletion", async () => {
    const okta = await connectDirectory(app);
    const [first, ...rest] = await times(5, (n) => okta.addUser(`user${n}`));

    await okta.send("DELETE", first.path);
    rest.push(await okta.addUser("later"));

    const pages = await times(3, (n) => okta.get(`/Users?startIndex=${1 + 2 * n}&count=2`));

    expect(idsOf(pages.flatMap((page) => page.Resources))).toEqual(idsOf(rest));
    expect(pages[2]).toMatchObject({ totalResults: 5, startIndex: 5, itemsPerPage: 1 });
    expect(await okta.get("/Users?count=0")).toMatchObject({ totalResults: 5, Resources: [] });
    expect(await okta.get("/Users?startIndex=-3&count=-1")).toMatchObject({
      startIndex: 1,
      itemsPerPage: 0,
    });
    expectError(await okta.send("GET", "/Users?count=many"), 400, "invalidValue");
  });
});

describe("Entra", () => {
  async function connect() {
    const entra = await connectDirectory(app);
    const email = entra.colleague();

    const user = await entra.addUser("Test_User@tenant.onmicrosoft.example", {
      schemas: [userSchema, enterprise],
      externalId: "Ana.L",
      active: "True",
      emails: [
        { type: "home", value: freshEmail() },
        { Primary: "true", type: "work", value: email },
      ],
      title: null,
      roles: [],
      [enterprise]: { department: "Design", manager: "42" },
    });

    return { entra, email, user };
  }

  test("the work address joins, and each of its filters finds the user", async () => {
    const { entra, email, user } = await connect();
    const total = async (filter) => (await entra.find("/Users", filter)).totalResults;

    expect(await entra.memberAt(email)).toBeDefined();
    expect(await entra.invited()).toEqual([]);

    for (const filter of [
      'USERNAME Eq "test_user@tenant.onmicrosoft.example"',
      'externalId eq "Ana.L"',
      `emails[type eq "work"].value eq "${email}"`,
      `emails[type eq "work" and value eq "${email}"]`,
      `id eq "${user.id}" and ${userSchema}:externalId eq "Ana.L"`,
    ])
      expect(await total(filter), filter).toBe(1);

    expect(await total('externalId eq "ana.l"')).toBe(0);
    expect(await total(`id eq "${user.id}" and externalId eq "other"`)).toBe(0);
    expect(await total(`userName eq "${crypto.randomUUID()}"`)).toBe(0);
  });

  test("the default dialect: capitals, one op each, and False as text", async () => {
    const { entra, email, user } = await connect();

    const { body } = await entra.patch(
      user.path,
      { op: "Add", path: "title", value: "Designer" },
      { op: "Replace", path: "name.familyName", value: "Lima" },
      { op: "Add", path: 'emails[type eq "other"].Value', value: "other@example.com" },
      { op: "Remove", path: 'emails[type eq "home"]' },
      { op: "Add", path: 'phoneNumbers[type eq "mobile"].value', value: "555" },
      { op: "Add", path: `${enterprise}:manager`, value: "43" },
      { op: "Replace", path: "Active", value: "False" },
    );

    expect(body).toMatchObject({ title: "Designer", name: { familyName: "Lima" }, active: false });
    expect(body.emails).toEqual([
      { type: "work", value: email, primary: true },
      { type: "other", value: "other@example.com" },
    ]);
    expect(await entra.memberAt(email)).toBeUndefined();
    expect((await entra.find("/Users", 'externalId eq "Ana.L"')).Resources).toEqual([body]);
  });

  test("the flagged dialect: no path, and dotted keys", async () => {
    const { entra, email, user } = await connect();

    const { body } = await entra.patch(
      `${user.path}?aadOptscim062020`,
      {
        op: "replace",
        value: {
          "name.givenName": "Ana",
          externalId: "ana",
          [`${enterprise}:employeeNumber`]: "7",
        },
      },
      { op: "replace", path: "active", value: false },
    );

    expect(body).toMatchObject({ name: { givenName: "Ana" }, externalId: "ana", active: false });
    expect(await entra.memberAt(email)).toBeUndefined();

    expect((await entra.send("DELETE", user.path)).status).toBe(204);
    expectError(await entra.send("GET", user.path), 404);
    expectError(await entra.send("DELETE", user.path), 404);
  });

  test("a role can come by a filtered path, or as JSON in a value", async () => {
    const { entra, email, user } = await connect();
    const wrapped = [{ value: '{"id":"06b07648","value":"Admin","displayName":"Admin"}' }];

    await entra.patch(user.path, {
      op: "Add",
      path: 'roles[primary eq "True"].value',
      value: "viewer",
    });
    expect((await entra.memberAt(email)).role).toBe("viewer");

    await entra.patch(user.path, { op: "Add", path: "roles", value: wrapped });
    expect((await entra.memberAt(email)).role).toBe("admin");
  });
});

test("a PATCH that is not understood is refused whole", async () => {
  const directory = await connectDirectory(app);
  const { path, ...before } = await directory.addUser();

  for (const [operation, scimType] of [
    [{ op: "replace", path: "active", value: "no" }, "invalidValue"],
    [{ op: "replace", path: "active", value: [{ value: false }] }, "invalidValue"],
    [{ op: "replace", path: "active" }, "invalidValue"],
    [{ op: "replace", value: [{ active: false }] }, "invalidValue"],
    [{ op: "replace", value: { activ: false } }, "invalidPath"],
    [{ op: "replace", path: "name.nick", value: "x" }, "invalidPath"],
    [{ op: "replace", path: "emails[0].value", value: "x" }, "invalidPath"],
    [{ op: "add", path: "__proto__.polluted", value: "x" }, "invalidPath"],
    [{ op: "add", path: "constructor.prototype", value: { polluted: "x" } }, "invalidPath"],
    [{ op: "add", path: "emails", value: [{ value: "no address" }] }, "invalidValue"],
    [{ op: "add", path: "title", value: "x".repeat(256) }, "invalidValue"],
    [{ op: "replace", path: "id", value: "other" }, "mutability"],
    [{ op: "remove", path: "active" }, "mutability"],
    [{ op: "remove" }, "noTarget"],
    [{ op: "move", path: "title" }, "invalidSyntax"],
    [null, "invalidSyntax"],
  ]) {
    const reply = await directory.patch(
      path,
      { op: "add", path: "title", value: "New" },
      operation,
    );

    expectError(reply, 400, scimType);
  }

  expectError(await directory.send("PATCH", path, { active: false }), 400, "invalidSyntax");
  expectError(await directory.send("PATCH", path, "{"), 400, "invalidSyntax");
  expect(await directory.get(path)).toEqual(before);
  expect({}.polluted).toBeUndefined();
});

test("overlapping PATCHes lose nothing", async () => {
  const directory = await connectDirectory(app);
  const { path } = await directory.addUser();
  const fields = ["title", "nickName", "displayName", "userType"];

  await Promise.all(
    fields.map((field) => directory.patch(path, { op: "add", path: field, value: field })),
  );

  expect(await directory.get(path)).toMatchObject(
    Object.fromEntries(fields.map((field) => [field, field])),
  );
});

test("attributes and excludedAttributes shape every reply", async () => {
  const directory = await connectDirectory(app);
  const { id, path } = await directory.addUser("ana", {
    name: { givenName: "Ana", familyName: "Lima" },
  });
  const least = { schemas: [userSchema], id };

  expect(await directory.get(`${path}?attributes=NAME.givenName,${userSchema}:userName`)).toEqual({
    ...least,
    userName: "ana",
    name: { givenName: "Ana" },
  });

  expect(
    (await directory.get("/Users?excludedAttributes=id,meta,userName,name.givenName")).Resources,
  ).toEqual([{ ...least, active: true, name: { familyName: "Lima" } }]);

  for (const search of ["/Users/.search", "/.search"]) {
    const { body } = await directory.send("POST", search, { attributes: ["active"] });

    expect(body.Resources).toEqual([{ ...least, active: true }]);
  }
});

test("an attribute that is asked for with a filter on its values is given whole", async () => {
  const directory = await connectDirectory(app);
  const emails = [{ value: directory.colleague(), type: "work" }];
  const { id, path } = await directory.addUser("ana", { emails });
  const asked = encodeURIComponent('emails[type eq "work"].value');

  expect(await directory.get(`${path}?attributes=${asked}`)).toEqual({
    schemas: [userSchema],
    id,
    emails,
  });

  expectError(await directory.send("GET", `${path}?attributes=emails[work`), 400, "invalidPath");
  expectError(
    await directory.send("GET", `${path}?excludedAttributes=${asked}`),
    400,
    "invalidValue",
  );
});
