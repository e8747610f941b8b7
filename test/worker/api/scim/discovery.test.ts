import { expect, test } from "vitest";
import { startApp } from "../../../support/app.ts";
import { connectDirectory, expectError, groupSchema, userSchema } from "../../../support/scim.ts";

const app = startApp();

test("the three routes describe the service, and each entry is at its location", async () => {
  const directory = await connectDirectory(app);
  const [types, schemas] = [await directory.get("/ResourceTypes"), await directory.get("/Schemas")];
  const configuration = await directory.get("/ServiceProviderConfig");

  expect(configuration).toMatchObject({ patch: { supported: true }, bulk: { supported: false } });
  expect(types.Resources.map(({ schema }) => schema)).toEqual([userSchema, groupSchema]);
  expect(schemas.Resources.map(({ id }) => id)).toEqual([userSchema, groupSchema]);

  for (const entry of [configuration, ...types.Resources, ...schemas.Resources])
    expect((await directory.client.get(entry.meta.location)).body).toEqual(entry);

  expectError(await directory.send("GET", "/Schemas/urn:unknown"), 404);
  expectError(await directory.send("GET", "/Nothing"), 404);
  expectError(await directory.send("POST", "/Schemas", {}), 405);
  expectError(await directory.send("POST", "/Bulk", {}), 501);
});

function sampleOf({ type, multiValued, subAttributes, canonicalValues }) {
  if (type === "boolean") return true;
  if (!subAttributes) return canonicalValues?.[0] ?? `${crypto.randomUUID()}@example.com`;

  const value = Object.fromEntries(subAttributes.map((sub) => [sub.name, sampleOf(sub)]));

  return multiValued ? [value] : value;
}

test("all that a user's schema declares can be added, replaced and removed", async () => {
  const directory = await connectDirectory(app);
  const { path } = await directory.addUser("ana");
  const { attributes } = await directory.get(`/Schemas/${userSchema}`);
  const writable = attributes.filter(({ mutability }) => mutability === "readWrite");

  expect(writable.length).toBeGreaterThan(10);

  for (const attribute of writable) {
    for (const op of attribute.required ? ["replace"] : ["add", "replace", "remove"]) {
      const value = op === "remove" ? undefined : sampleOf(attribute);

      await directory.patch(path, { op, path: attribute.name, value });

      expect((await directory.get(path))[attribute.name], `${op} ${attribute.name}`).toEqual(value);
    }
  }
});
