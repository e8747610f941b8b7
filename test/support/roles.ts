import { expect } from "vitest";
import { startApp } from "./app.ts";

export const v1 = "/v1/organization";

export const ROLES = {
  member: { permissions: ["projects:read"] },
  admin: { permissions: ["projects:delete"] },
  billing: { name: "Billing", permissions: ["invoices:pay"] },
};

export const app = startApp({ ROLES: JSON.stringify(ROLES) });

export async function defineRole(team, key, permissions) {
  const reply = await team.owner.post(`${v1}/roles`, { key, name: key.toUpperCase(), permissions });

  expect(reply.status, reply.text).toBe(201);
}

export async function memberWith(team, role, custom_roles) {
  const person = await team.addMember(role);

  expect((await team.owner.patch(`${v1}/members/${person.id}`, { custom_roles })).status).toBe(204);

  return person;
}

export const memberOf = async (team, { id }) => (await team.owner.get(`${v1}/members/${id}`)).body;
