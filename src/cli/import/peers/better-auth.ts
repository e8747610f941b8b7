import { closeSync, openSync, readSync, statSync } from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { z } from "zod";
import { isSqliteError, quoteName, valuesOf } from "../../backup/sqlite.ts";
import { CliError } from "../../failure.ts";
import { parseExactly } from "../exact-numbers.ts";
import { keepRecord, type PeerRecords, type Reader } from "./records.ts";
import { fullName, id, metadata, text, time } from "./values.ts";

const flag = z
  .union([z.number().transform(Boolean), z.stringbool()], "It must be 0 or 1.")
  .nullable()
  .transform(Boolean);

const roles = text.transform(
  (joined) =>
    joined
      ?.split(",")
      .map((role) => role.trim())
      .filter(Boolean) ?? [],
);

const jsonObject = text
  .transform((json) => {
    try {
      return json ? parseExactly(json) : null;
    } catch {
      return json;
    }
  })
  .pipe(metadata);

const readers: Record<string, Reader> = {
  organization: z
    .object({ id, name: z.string(), slug: text, metadata: jsonObject })
    .transform((organization) => ({ organization })),

  user: z
    .object({
      id,
      email: text,
      emailVerified: flag,
      name: text,
      banned: flag.optional(),
      banExpires: time,
    })
    .transform(({ id, email, emailVerified, name, banned, banExpires }) => ({
      user: {
        id,
        email,
        isVerified: emailVerified,
        isBanned: Boolean(banned) && (banExpires ?? Infinity) > Date.now(),
        name: fullName(name),
      },
    })),

  member: z
    .object({ id, organizationId: id, userId: id, role: roles, createdAt: time })
    .transform(({ role, ...row }) => ({ membership: { ...row, roles: role, isActive: true } })),

  invitation: z
    .object({
      id,
      organizationId: id,
      email: z.string(),
      role: roles,
      status: z.string(),
      createdAt: time,
      expiresAt: time,
    })
    .transform(({ role, status, ...row }) => ({
      invitation: { ...row, roles: role, isPending: status === "pending" },
    })),
};

const signature = Buffer.from("SQLite format 3\0");

export function isSqliteFile(path: string): boolean {
  // What is read from a pipe cannot be read again.
  if (!statSync(path).isFile()) return false;

  const start = Buffer.alloc(signature.length);
  const file = openSync(path, "r");

  readSync(file, start);
  closeSync(file);

  return start.equals(signature);
}

export function readBetterAuth(path: string, peer: PeerRecords): void {
  let db: DatabaseSync | undefined;

  try {
    db = new DatabaseSync(path, { readOnly: true, timeout: 5000 });

    // One snapshot, since the app may still be running.
    db.exec("begin");

    for (const [model, reader] of Object.entries(readers)) {
      const table = tableFor(db, model, path);
      const rows = db.prepare(`select * from ${quoteName(table)}`);

      for (const row of rows.iterate())
        keepRecord(reader, inCamelCase(row), `${path}, ${table}`, peer);
    }
  } catch (error) {
    throw isSqliteError(error) ? new CliError(`${path} cannot be read: ${error.message}.`) : error;
  } finally {
    db?.close();
  }
}

function tableFor(db: DatabaseSync, model: string, path: string): string {
  const names = [...valuesOf(db, "select name from sqlite_schema where type in ('table', 'view')")];
  const named = (wanted: string) => names.find((name) => name.toLowerCase() === wanted);
  const table = named(model) ?? named(`${model}s`);

  if (table) return table;

  throw new CliError(
    `${path} has no table "${model}", as Better Auth with its organization plugin would. If yours has another name, add a view with this one.`,
  );
}

function inCamelCase(row: Record<string, unknown>): Record<string, unknown> {
  const camel = (name: string) =>
    name.replace(/(?<=.)_([a-z])/g, (_, letter) => letter.toUpperCase());

  return Object.fromEntries(Object.entries(row).map(([name, value]) => [camel(name), value]));
}
