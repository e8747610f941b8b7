import assert from "node:assert/strict";
import { globSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

export const awkwardText = [
  `O'Brien said "hi"; -- not a comment /* nor this */`,
  "BEGIN TRANSACTION; COMMIT; CASE END; $x$",
  "C:\\new\\root \\' \\",
  "ends with a semicolon;\r\nCRLF\rCR\tTab\u2028 🚪 é",
].join("\n");

/** Far enough ahead that no sweep takes a row with this time for due. */
const farFuture = 4_000_000_000_000;

/** By table and column, for a column whose constraint would refuse the value that it gets below. */
const specialValues = {};

export function tableNames(db) {
  const query = `select name from sqlite_master where type = 'table'
    and name not glob 'sqlite_*' and name not glob '_cf_*' and name <> 'd1_migrations'`;

  return db
    .prepare(query)
    .all()
    .map(({ name }) => name);
}

/** Adds a row of awkward values to every table. They point to each other, and to no other row. */
export function addRowToEveryTable(db) {
  db.exec("begin; pragma defer_foreign_keys = on");

  for (const table of tableNames(db)) {
    const row = { ...plainRow(db, table), ...specialValues[table] };
    const names = Object.keys(row).map((name) => `"${name}"`);

    db.prepare(`insert into "${table}" (${names}) values (${names.map(() => "?")})`).run(
      ...Object.values(row),
    );
  }

  db.exec("commit");
}

function plainRow(db, table) {
  const columns = db
    .prepare("select * from pragma_table_info(?) where dflt_value is null")
    .all(table);
  const isText = ({ type }) => type.toLowerCase() === "text";

  return Object.fromEntries(
    columns
      .filter((column) => isText(column) || column.notnull)
      .map((column) => [column.name, isText(column) ? textFor(column) : farFuture]),
  );
}

/** Keys and the columns that point to them all get the same plain id. */
const textFor = ({ name, pk }) => (pk || name.endsWith("_id") ? "an_id" : awkwardText);

/** Every row of every table, with each value's type and exact bytes. No table may be empty. */
export function everyRow(db) {
  const tables = tableNames(db).map((table) => {
    const columns = db.prepare("select name from pragma_table_info(?) order by name").all(table);
    const values = columns.map(
      ({ name }) =>
        `iif(typeof("${name}") = 'text', hex("${name}"), quote("${name}")) as "${name}"`,
    );

    const rows = db.prepare(`select ${values} from "${table}" not indexed`).all();
    assert.ok(
      rows.length > 0,
      `The table ${table} is empty, so nothing shows that it is restored.`,
    );

    return [table, rows];
  });

  return Object.fromEntries(tables);
}

export function withLocalDatabase(stateDir, use) {
  const [path] = globSync(join(stateDir, "v3/d1/*/[0-9a-f]*.sqlite"));
  const db = new DatabaseSync(path);

  try {
    return use(db);
  } finally {
    db.close();
  }
}
