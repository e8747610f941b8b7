import { beforeEach, describe, expect, test } from "vitest";
import { applyLaterMigrations, database, returnToRelease, rowsOf, run } from "./migrate.ts";
import fixture from "./release/statements.json";

// A deploy migrates first, so for a while the release serves on today's schema. The fixture holds
// the distinct statements that it prepared in its own tests of every route, the pages and the jobs.
// Each parameter is `?1`, and a repeated part is `{its number}`. It is never regenerated.

function expanded(text) {
  return text.replace(/\{(\d+)\}/g, (_, number) => expanded(fixture.parts[number]));
}

/** Throws at a name that is gone or has become ambiguous, and at an `on conflict` with no index. */
function compileStatements() {
  const prepared = fixture.statements.map(expanded).map((sql) => {
    const statement = database.prepare(`explain query plan ${sql}`);

    return sql.includes("?1") ? statement.bind(null) : statement;
  });

  return database.batch(prepared);
}

const tables = `(select name from sqlite_master
  where type = 'table' and name not glob '_cf*' and name not glob 'sqlite*') as owner`;

async function readSchema() {
  const columns = await rowsOf(`select owner.name as owner, owner.name || '.' || field.name as name,
      field."notnull" as isNotNull, field.dflt_value is not null as hasDefault
    from ${tables}, pragma_table_info(owner.name) as field`);

  const uniques = await rowsOf(`select owner.name as owner, 'unique' as kind,
      (select group_concat(owner.name || '.' || name) from pragma_index_info(list.name)) as columns
    from ${tables}, pragma_index_list(owner.name) as list where list."unique"`);

  const references = await rowsOf(`select owner.name as owner, 'a foreign key' as kind,
      owner.name || '.' || link."from" as columns
    from ${tables}, pragma_foreign_key_list(owner.name) as link`);

  return { columns, constraints: [...uniques, ...references] };
}

/** What could refuse one of the release's writes, which compiling them does not show. */
function newDemands(released, today) {
  const columnIn = ({ columns }, name) => columns.find((column) => column.name === name);
  const isOnReleasedTable = ({ owner }) => released.columns.some((each) => each.owner === owner);
  const label = ({ columns, kind }) => `${columns} must be ${kind}`;

  const isLeftNull = (name) => !columnIn(released, name) && columnIn(today, name)?.hasDefault === 0;

  const newlyNotNull = today.columns.filter(isOnReleasedTable).filter(({ name, isNotNull }) => {
    const wasNullable = columnIn(released, name)?.isNotNull === 0;

    return isNotNull && (wasNullable || isLeftNull(name));
  });

  // A null meets every unique index and foreign key.
  const newConstraints = today.constraints
    .filter(isOnReleasedTable)
    .filter(({ columns }) => !columns?.split(",").some(isLeftNull))
    .map(label)
    .filter((demand) => !released.constraints.map(label).includes(demand));

  return [...newlyNotNull.map(({ name }) => `${name} must not be null`), ...newConstraints];
}

beforeEach(returnToRelease);

test("each of the release's statements compiles on today's schema", async () => {
  await applyLaterMigrations();

  expect(await compileStatements()).toHaveLength(fixture.statements.length);
});

test("today's schema asks nothing new of the release's writes", async () => {
  const releasedSchema = await readSchema();

  await applyLaterMigrations();

  expect(newDemands(releasedSchema, await readSchema())).toEqual([]);
});

describe("the check", () => {
  test.each([
    ["alter table invitations rename column grantor_id to granter_id", /grantor_id/],
    ["drop index users_email_key_unique", /ON CONFLICT/],
    ["drop table nonces", /no such table/],
  ])("stops at `%s`", async (migration, error) => {
    await run([migration]);

    await expect(compileStatements()).rejects.toThrow(error);
  });

  test("finds new demands, and allows a default, a null and a new table", async () => {
    const releasedSchema = await readSchema();

    await run([
      "alter table users add phone text not null",
      "alter table users drop name",
      "alter table users add name text not null default ''",
      "create unique index one_name on organizations (name)",

      "alter table users add theme text not null default 'light'",
      "alter table users add external_id text references organizations (id)",
      "create unique index one_external_id on users (external_id)",
      "create table teams (id text primary key not null)",
    ]);

    expect(newDemands(releasedSchema, await readSchema())).toEqual([
      "users.phone must not be null",
      "users.name must not be null",
      "organizations.name must be unique",
    ]);
  });
});
