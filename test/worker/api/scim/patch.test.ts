import fc from "fast-check";
import { expect, test } from "vitest";
import { readAttributes, userAttributes } from "../../../../src/api/scim/attributes.ts";
import { changesFrom } from "../../../../src/api/scim/groups.ts";
import { operationsIn, patched } from "../../../../src/api/scim/patch.ts";
import { BadRequest } from "../../../../src/api/scim/wire.ts";

const runs = { seed: 18, numRuns: 1000 };

const op = fc.constantFrom("add", "replace", "remove");

test("any operations on a user are refused or leave a valid one, and the original as it was", () => {
  const user = {
    userName: "ana",
    active: true,
    emails: [{ type: "work", value: "a@example.com" }],
  };
  const original = structuredClone(user);

  const path = fc.constantFrom(
    undefined,
    "active",
    "name",
    "name.givenName",
    "emails",
    "emails.value",
    'emails[type eq "work"]',
    "roles[primary eq true].value",
    "constructor",
  );
  const value = fc.oneof(
    fc.jsonValue(),
    fc.constantFrom("False", { value: "x" }, { active: false }),
  );

  fc.assert(
    fc.property(fc.array(fc.record({ op, path, value }), { maxLength: 3 }), (Operations) => {
      try {
        const result = patched(userAttributes, user, operationsIn({ Operations }, "User", "id"));

        expect(readAttributes(userAttributes, result)).toEqual(result);
        expect(result.active).toBeTypeOf("boolean");
      } catch (error) {
        if (!(error instanceof BadRequest)) throw error;
      }

      expect(user).toEqual(original);
    }),
    runs,
  );
});

test("operations on a group come to the same as taking them one by one", () => {
  const everyone = ["a", "b", "c", "d"];
  const ids = fc.subarray(everyone);

  fc.assert(
    fc.property(ids, fc.array(fc.tuple(op, ids), { minLength: 1 }), (before, steps) => {
      const Operations = steps.map(([op, named]) => ({
        op,
        path: "members",
        value: named.map((value) => ({ value })),
      }));
      const { members, isWholeList } = changesFrom(operationsIn({ Operations }, "Group", "id"));
      const expected = new Set(before);

      for (const [op, named] of steps) {
        if (op === "replace") expected.clear();
        for (const id of named) expected[op === "remove" ? "delete" : "add"](id);
      }

      const after = everyone.filter(
        (id) => members.get(id) ?? (!isWholeList && before.includes(id)),
      );

      expect(after).toEqual([...expected].sort());
    }),
    runs,
  );
});
