import { describe, expect, test } from "vitest";
import { operations } from "../../support/contract.ts";
import { breaches, contractOf } from "./contract.ts";
import releasedDocuments from "./release/documents.json";

// The fixture is the release's four OpenAPI documents, less their prose, examples, headers and
// repeated refusals. It is never regenerated.
const released = contractOf(releasedDocuments);

test("today's documents keep every promise of the release's", () => {
  const today = contractOf([...new Set(operations.map(({ document }) => document))]);

  expect(Object.keys(released)).toHaveLength(100);
  expect(breaches(released, today)).toEqual([]);
});

/** What the check says of the release's own documents after this change. */
function breachesAfter(change) {
  const documents = structuredClone(releasedDocuments);
  const [{ paths, components }] = documents;
  const { post: create, get: list } = paths["/v1/organization/invitations"];

  change({
    paths,
    create,
    list,
    body: create.requestBody.content["application/json"].schema,
    user: components.schemas.User,
    parameter: (name) => list.parameters.find((each) => each.name === name),
  });

  return breaches(released, contractOf(documents));
}

const set = Object.assign;

function addField(schema, name, field) {
  schema.properties[name] = field;
  schema.required.push(name);
}

describe("the check", () => {
  test.each([
    ["GET /v1/me: is gone", ({ paths }) => delete paths["/v1/me"].get],
    ["has another operation id", ({ create }) => set(create, { operationId: "invite" })],
    ["query role is gone", ({ parameter }) => set(parameter("role"), { name: "roles" })],
    ["query role is newly required", ({ parameter }) => set(parameter("role"), { required: true })],
    [
      "page_size is narrower",
      ({ parameter }) => set(parameter("page_size").schema, { maximum: 9 }),
    ],
    ["status[] is narrower", ({ parameter }) => parameter("status").schema.items.enum.pop()],
    [".message is gone", ({ body }) => delete body.properties.message],
    [".message is newly required", ({ body }) => body.required.push("message")],
    [".team is newly required", ({ body }) => addField(body, "team", { type: "string" })],
    [".message is narrower", ({ body }) => set(body.properties.message, { type: "string" })],
    [".message is narrower", ({ body }) => set(body.properties.message, { minLength: 1 })],
    [".email is narrower", ({ body }) => set(body.properties.email, { pattern: "^[a-z@.]+$" })],
    ["201 application/json is gone", ({ create }) => delete create.responses[201]],
    [".sender.email is gone", ({ user }) => delete user.properties.email],
    [".actor.name may now be missing", ({ user }) => set(user, { required: ["id", "email"] })],
    [".sender.id has another type", ({ user }) => set(user.properties.id, { type: "integer" })],
    ["may now be null", ({ user }) => set(user.properties.id, { type: ["string", "null"] })],
  ])("finds that `%s`", (breach, change) => {
    expect(breachesAfter(change)).toContainEqual(expect.stringContaining(breach));
  });

  test("allows what only adds", () => {
    const found = breachesAfter(({ paths, body, user, parameter }) => {
      paths["/v1/teams"] = paths["/v1/me"];
      parameter("page_size").schema.maximum = 5000;

      body.required.pop();
      body.properties.role = { type: "string", pattern: "^[a-z_]+$" };
      body.properties.team = { type: "object", properties: { id: {} }, required: ["id"] };

      addField(user, "picture", { type: "string" });
    });

    expect(found).toEqual([]);
  });
});
