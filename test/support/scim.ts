import { expect } from "vitest";
import { freshEmail } from "./app.ts";
import { vouchedDomain } from "./domains.ts";

export const scimTokens = "/v1/organization/scim-tokens";

export const userSchema = "urn:ietf:params:scim:schemas:core:2.0:User";
export const groupSchema = "urn:ietf:params:scim:schemas:core:2.0:Group";

/** A team with a verified domain, and its directory. Paths are relative to the base URL. */
export async function connectDirectory(app, fields = {}) {
  const team = await app.createTeam();
  const { domain } = await vouchedDomain(team);
  const { body: token } = await team.owner.post(scimTokens, { name: "Okta", ...fields });

  const client = app
    .bearer(token.token)
    .with({ "Content-Type": "application/scim+json; charset=utf-8" });
  const send = (method, path, body) => client.send(method, `/scim/v2${path}`, body);

  const patch = (path, ...Operations) =>
    send("PATCH", path, { schemas: ["urn:ietf:params:scim:api:messages:2.0:PatchOp"], Operations });

  async function create(path, body) {
    const reply = await send("POST", path, body);
    expect(reply.status, reply.text).toBe(201);

    return { ...reply.body, path: `${path}/${reply.body.id}` };
  }

  const colleague = () => freshEmail("colleague", domain);

  return {
    team,
    token,
    client,
    send,
    patch,
    colleague,
    get: async (path) => (await send("GET", path)).body,
    find: async (path, filter) =>
      (await send("GET", `${path}?filter=${encodeURIComponent(filter)}`)).body,
    setActive: ({ path }, active) => patch(path, { op: "replace", value: { active } }),

    addUser: (userName = colleague(), more = {}) =>
      create("/Users", { schemas: [userSchema], userName, ...more }),

    addGroup: (displayName = crypto.randomUUID(), users = []) =>
      create("/Groups", { schemas: [groupSchema], displayName, members: asMembers(users) }),

    memberAt: async (address) => (await team.members()).find(({ email }) => email === address),
    invited: async () => (await team.invitations("status=pending")).map(({ email }) => email),
  };
}

export const asMembers = (users) => users.map(({ id }) => ({ value: id }));

export const memberIdsOf = ({ members = [] }) => members.map(({ value }) => value).sort();

export const idsOf = (resources) => resources.map(({ id }) => id).sort();

export async function acceptAs(person) {
  const [{ id }] = (await person.get("/v1/me/invitations")).body.items;

  expect((await person.post(`/v1/organization/invitations/${id}/accept`)).status).toBe(204);
}

export async function changeAddress(app, { id }, email = freshEmail()) {
  expect((await app.backend.patch(`/v1/users/${id}`, { email })).status).toBe(200);

  return email;
}

export function expectError(reply, status, scimType) {
  expect(reply.headers.get("Content-Type")).toBe("application/scim+json");
  expect([reply.status, reply.body]).toEqual([
    status,
    {
      schemas: ["urn:ietf:params:scim:api:messages:2.0:Error"],
      status: String(status),
      detail: expect.any(String),
      scimType,
    },
  ]);
}
