import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFilter } from "../../../../src/api/scim/filter.ts";
import { BadRequest } from "../../../../src/api/scim/wire.ts";
import { startApp } from "../../../support/app.ts";
import { connectDirectory, expectError } from "../../../support/scim.ts";

const runs = { seed: 18, numRuns: 500 };

test("any text comes back from a filter as it went in", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom('" and id eq "', "\\", "]"));
  const term = fc.tuple(fc.constantFrom("username", "id", "name.givenname"), text);

  fc.assert(
    fc.property(fc.array(term, { minLength: 1, maxLength: 5 }), (terms) => {
      const filter = terms
        .map(([name, value]) => `${name} eq ${JSON.stringify(value)}`)
        .join(" and ");

      expect(parseFilter(filter)).toEqual(terms);
    }),
    runs,
  );
});

test("any jumble of its tokens is read or refused, and nothing else", () => {
  const token = fc.constantFrom(
    "emails",
    "type",
    " eq ",
    " and ",
    " or ",
    '"x"',
    '"',
    "\\",
    "[",
    "]",
    ".",
    "(",
    "\n",
  );

  fc.assert(
    fc.property(fc.array(token), (tokens) => {
      try {
        return parseFilter(tokens.join("")).length > 0;
      } catch (error) {
        return error instanceof BadRequest;
      }
    }),
    runs,
  );
});

test("what is nested, unclosed or not supported is refused", async () => {
  const directory = await connectDirectory(startApp());

  for (const filter of [
    `${"(".repeat(5000)}id eq "x"${")".repeat(5000)}`,
    "a[".repeat(400),
    `userName eq "${"\n".repeat(900)}x`,
    'userName eq "a" or userName eq "b"',
    'userName co "a"',
    'userName eq "\\q"',
    'title eq "Designer"',
    "",
  ])
    expectError(
      await directory.send("GET", `/Users?filter=${encodeURIComponent(filter)}`),
      400,
      "invalidFilter",
    );
});
