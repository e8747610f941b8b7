import { expect, test } from "vitest";
import { freshEmail, startApp } from "../../support/app.ts";

const app = startApp();
const invitations = "/v1/organization/invitations";

const json = { "Content-Type": "application/json" };

const inviteWith = (owner, metadata) =>
  owner.post(
    invitations,
    `{"email":"${freshEmail()}","role":"member","metadata":${metadata}}`,
    json,
  );

test.each([
  "application/json ; charset=utf-8",
  'Application/JSON;charset="UTF-8"',
  "application/json;",
  "application/vnd.api+json\t; v=1",
])("a body of type %s is read", async (type) => {
  const person = await app.signIn();
  const { body } = await person.patch("/v1/me", { name: "Ana" }, { "Content-Type": type });

  expect(body.user.name).toBe("Ana");
});

test.each([
  ['{"__proto__":{"a":1}}', "/metadata/__proto__"],
  ['{"id":12345678901234567891}', "/metadata/id"],
  ['{"ids":[1,9007199254740993]}', "/metadata/ids/1"],
  ['{"huge":1e999}', "/metadata/huge"],
  ['{"tiny":1e-999}', "/metadata/tiny"],
  ['{"pi":3.14159265358979323846}', "/metadata/pi"],
])("the metadata %s is refused by name", async (metadata, pointer) => {
  const { owner } = await app.createTeam();

  expect((await inviteWith(owner, metadata)).body.errors).toMatchObject([{ pointer }]);
});

test("numbers that a double holds, and digits in a string, are kept", async () => {
  const { owner } = await app.createTeam();
  const metadata =
    '{"a":9007199254740992,"b":0.10000000000000001,"c":1e300,"d":"12345678901234567891","e":-0.0}';

  expect((await inviteWith(owner, metadata)).body.metadata).toEqual({
    ...JSON.parse(metadata),
    e: 0,
  });
});

test("a number that cannot be kept fails its own row of a bulk, and no other", async () => {
  const { owner } = await app.createTeam();
  const rows =
    '{"email":"a@example.com","metadata":{"id":12345678901234567891}},{"email":"b@example.com"}';
  const { body } = await owner.post(`${invitations}/bulk`, `{"invitations":[${rows}]}`, json);

  expect(body.items.map(({ outcome }) => outcome)).toEqual(["failed", "created"]);
});
