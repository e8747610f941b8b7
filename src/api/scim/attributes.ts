import { directoryRoleField } from "../../core/directory/tokens.ts";
import { textField } from "../../core/values/fields.ts";
import { BadRequest, fieldOf, isObject, isSame, type Resource } from "./wire.ts";

/** As RFC 7643 describes one, less its defaults. */
export interface Attribute {
  name: string;
  type?: "boolean" | "complex" | "reference";
  multiValued?: boolean;
  required?: boolean;
  caseExact?: boolean;
  mutability?: "readOnly" | "immutable";
  uniqueness?: "server";
  canonicalValues?: readonly string[];
  referenceTypes?: string[];
  subAttributes?: Attribute[];
}

export const corePrefix = "urn:ietf:params:scim:schemas:core:2.0:";

const maxEntries = 20;
const storedText = textField.max(255);

const texts = (names: string): Attribute[] => names.split(" ").map((name) => ({ name }));

function list(name: string, subAttributes: Attribute[]): Attribute {
  return { name, type: "complex", multiValued: true, subAttributes };
}

const labels: Attribute[] = [...texts("display type"), { name: "primary", type: "boolean" }];

/** Every resource has it, so no schema declares it. */
const externalId: Attribute = { name: "externalId" };

/** All that is stored. It is what `/Schemas` declares, and what bodies and paths are read against. */
export const declared = {
  User: [
    { name: "userName", required: true, uniqueness: "server" },
    {
      name: "name",
      type: "complex",
      subAttributes: texts(
        "formatted familyName givenName middleName honorificPrefix honorificSuffix",
      ),
    },
    ...texts("displayName nickName title userType preferredLanguage locale timezone"),
    { name: "active", type: "boolean", required: true },
    list("emails", [{ name: "value" }, ...labels]),
    list("roles", [{ name: "value", canonicalValues: directoryRoleField.options }, ...labels]),
    {
      ...list(
        "groups",
        texts("value display").map((sub) => ({ ...sub, mutability: "readOnly" })),
      ),
      mutability: "readOnly",
    },
  ],
  Group: [
    { name: "displayName", required: true, uniqueness: "server" },
    list("members", [
      { name: "value", caseExact: true, mutability: "immutable" },
      { name: "$ref", type: "reference", referenceTypes: ["User"], mutability: "immutable" },
    ]),
  ],
} satisfies Record<string, Attribute[]>;

export const userAttributes: Attribute[] = [externalId, ...declared.User].filter(
  ({ name }) => name !== "groups",
);

export function attributeNamed(among: Attribute[] = [], name: string): Attribute | undefined {
  return among.find((attribute) => isSame(attribute.name, name));
}

/** Those of these attributes that the object has, under their proper names. All else is dropped. */
export function readAttributes(attributes: Attribute[], given: Resource): Resource {
  const entries = attributes.map((attribute) => [
    attribute.name,
    readValue(attribute, fieldOf(given, attribute.name)),
  ]);

  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** Undefined for null and for what is empty, which SCIM holds to be the same. */
export function readValue(attribute: Attribute, given: unknown): unknown {
  const { name, type, multiValued, subAttributes } = attribute;

  if (given === undefined || given === null) return undefined;

  if (multiValued) {
    const entries = [given].flat();
    if (entries.length > maxEntries) throw invalidValue(name, `at most ${maxEntries} entries`);

    if (entries.some((entry) => hidesItsValue(attribute, entry)))
      throw invalidValue(name, "a list of objects that each have a value");

    const read = entries
      .map((entry) => (typeof entry === "string" ? { value: entry } : entry))
      .map((entry) => readValue({ ...attribute, multiValued: false }, entry))
      .filter(Boolean);

    return read.length > 0 ? read : undefined;
  }

  if (subAttributes) {
    if (!isObject(given)) throw invalidValue(name, "an object");

    const read = readAttributes(subAttributes, given);

    return Object.keys(read).length > 0 ? read : undefined;
  }

  if (type !== "boolean") return readText(name, given);

  // Entra sends "True" and "False".
  if (typeof given === "object" || !/^(true|false)$/i.test(String(given)))
    throw invalidValue(name, "true or false");

  return isSame(given, true);
}

/** Such as `{"address": …}`. Dropping what is unknown would read it as no entry at all. */
function hidesItsValue({ subAttributes }: Attribute, entry: unknown): boolean {
  if (!isObject(entry) || fieldOf(entry, "value") !== undefined) return false;

  return Object.keys(entry).some((name) => !attributeNamed(subAttributes, name));
}

export function readText(name: string, given: unknown): string {
  const text = storedText.safeParse(Number.isSafeInteger(given) ? String(given) : given).data;
  if (text === undefined) throw invalidValue(name, "text of at most 255 characters");

  return text;
}

export function invalidValue(name: string, expected: string): BadRequest {
  return new BadRequest("invalidValue", `${name} must be ${expected}.`);
}
