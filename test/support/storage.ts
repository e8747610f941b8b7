import { env } from "cloudflare:workers";

export async function query(sql, ...params) {
  return (
    await env.DB.prepare(sql)
      .bind(...params)
      .all()
  ).results;
}

export async function countOf(rows, ...params) {
  return (await query(`select count(*) as count from ${rows}`, ...params))[0].count;
}

/** Every row of every table, as text by table name: what a copy of the database would show. */
export async function dumpDatabase() {
  const dumps = (await tableNames()).map(async (name) => [
    name,
    JSON.stringify(await query(`select * from ${name}`)),
  ]);

  return Object.fromEntries(await Promise.all(dumps));
}

export async function tablesHolding(text) {
  const tables = Object.entries(await dumpDatabase());

  return tables
    .filter(([, rows]) => rows.toLowerCase().includes(text.toLowerCase()))
    .map(([name]) => name);
}

export async function dumpKv() {
  const { keys } = await env.KV.list();

  return JSON.stringify(
    await Promise.all(keys.map(async (key) => [key, await env.KV.get(key.name)])),
  );
}

/** How many rows each table has. */
export async function rowCounts() {
  const counts = (await tableNames()).map((name) => `(select count(*) from ${name}) as ${name}`);

  return (await query(`select ${counts}`))[0];
}

export async function tableNames(database = env.DB) {
  const { results } = await database
    .prepare(
      "select name from sqlite_master where type = 'table' and name not glob '_cf*' and name not glob 'sqlite*'",
    )
    .all();

  return results.map(({ name }) => name);
}
