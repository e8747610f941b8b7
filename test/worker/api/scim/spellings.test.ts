import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { connectDirectory, expectError, idsOf, userSchema } from "../../../support/scim.ts";

const app = startApp();

test.each([
  [{ op: "replace", path: "emails", value: [{ address: "a@example.com" }] }, "invalidValue"],
  [{ op: "add", path: "roles", value: { role: "admin" } }, "invalidValue"],
  [{ op: "replace", path: "urn:scim:schemas:core:1.0:active", value: false }, "invalidPath"],
])("%j is not understood, and so is refused", async (operation, scimType) => {
  const directory = await connectDirectory(app);

  expectError(await directory.patch((await directory.addUser()).path, operation), 400, scimType);
});

test.each([{ [`${userSchema}:active`]: false }, { [userSchema]: { active: false } }])(
  "a PUT with %j deactivates",
  async (fields) => {
    const directory = await connectDirectory(app);
    const { path, userName } = await directory.addUser();

    await directory.send("PUT", path, { userName, ...fields });

    expect(await directory.memberAt(userName)).toBeUndefined();
  },
);

test("null members are no members", async () => {
  const directory = await connectDirectory(app);
  const user = await directory.addUser();
  const [put, patched] = [
    await directory.addGroup("A", [user]),
    await directory.addGroup("B", [user]),
  ];

  await directory.send("PUT", put.path, { displayName: "A", members: null });
  await directory.patch(patched.path, { op: "replace", path: "members", value: null });

  expect((await directory.memberAt(user.userName)).teams).toEqual([]);
});

test("a search finds a record at the root, with a closing slash, and by a name as it was sent", async () => {
  const directory = await connectDirectory(app);
  const user = await directory.addUser(undefined, { emails: [{ value: directory.colleague() }] });
  const group = await directory.addGroup(" Design ");
  const filter = `userName eq "${user.userName}"`;

  expect(idsOf((await directory.send("POST", "/.search", { filter })).body.Resources)).toEqual([
    user.id,
  ]);
  expect(idsOf((await directory.find("/Users/", filter)).Resources)).toEqual([user.id]);
  expect(idsOf((await directory.find("/Groups", 'displayName eq " Design "')).Resources)).toEqual([
    group.id,
  ]);
  expect((await directory.get(`${user.path}?attributes=emails.display`)).emails).toEqual([]);
  expectError(
    await directory.send("POST", "/.search", { filter: 'title eq "a"' }),
    400,
    "invalidFilter",
  );
});
