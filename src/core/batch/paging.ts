import { type AnyColumn, type SQL, sql } from "drizzle-orm";
import { base64url } from "jose";
import { z } from "zod";
import type { Decoded, Shape } from "../../db/json.ts";
import { allOf, allRows, type Read } from "../../db/statements.ts";

const cursorSchema = z.tuple([z.enum(["older", "newer"]), z.int(), z.string().max(300)]);

type Cursor = z.output<typeof cursorSchema>;

export interface PageRequest {
  size: number;
  cursor?: Cursor | undefined;
}

export interface Page<Item> {
  items: Item[];
  nextToken: string | null;
  previousToken: string | null;
}

/** The two columns that order a list. The id settles rows that share a time. */
export interface Keyset {
  time: AnyColumn;
  id: AnyColumn;
}

export const pageTokenField = z.string().transform((token, check) => {
  if (token === "") return undefined;

  try {
    return cursorSchema.parse(JSON.parse(new TextDecoder().decode(base64url.decode(token))));
  } catch {
    check.addIssue({ code: "custom", message: "It is not a page token from an earlier reply." });
    return z.NEVER;
  }
});

/** The rows on the far side of the cursor. */
export function pastCursor({ cursor }: PageRequest, { time, id }: Keyset): SQL | undefined {
  if (!cursor) return undefined;

  const [direction, atTime, atId] = cursor;

  return sql`(${time}, ${id}) ${sql.raw(direction === "older" ? "<" : ">")} (${atTime}, ${atId})`;
}

/** Nearest to the cursor first, with one row more than the page to learn whether others follow. */
export function pageWindow({ cursor, size }: PageRequest, { time, id }: Keyset): SQL {
  const order = sql.raw(cursor?.[0] === "newer" ? "asc" : "desc");

  return sql`order by ${time} ${order}, ${id} ${order} limit ${size + 1}`;
}

/** A page, newest first, by keyset: rows that arrive meanwhile neither repeat nor hide others. */
export function pageOf<S extends Shape>(
  request: PageRequest,
  list: { shape: S; keyset: Keyset; from: SQL; where: SQL },
): Read<Page<Decoded<S>>> {
  const { shape, keyset, from, where } = list;
  const direction = request.cursor?.[0];

  const read = allRows(
    { item: shape, time: sql<number>`${keyset.time}`, id: sql<string>`${keyset.id}` },
    sql`${from} where ${allOf(where, pastCursor(request, keyset))} ${pageWindow(request, keyset)}`,
  );

  return {
    query: read.query,
    collect(found) {
      const rows = read.collect(found).slice(0, request.size);
      const hasFurther = found.length > request.size;

      if (direction === "newer") rows.reverse();

      const hasOlder = direction === "newer" || hasFurther;
      const hasNewer = direction === "newer" ? hasFurther : direction === "older";

      return {
        items: rows.map((row) => row.item as Decoded<S>),
        nextToken: hasOlder ? tokenFrom("older", rows.at(-1)) : null,
        previousToken: hasNewer ? tokenFrom("newer", rows[0]) : null,
      };
    },
  };
}

/** Every page in turn, from the request's cursor towards older rows. */
export async function* pagesOf<Item>(
  request: PageRequest,
  readPage: (request: PageRequest) => Promise<Page<Item>>,
): AsyncGenerator<Page<Item>> {
  let { cursor } = request;

  do {
    const page = await readPage({ size: request.size, cursor });
    yield page;
    cursor = pageTokenField.parse(page.nextToken ?? "");
  } while (cursor);
}

function tokenFrom(
  direction: Cursor[0],
  row: { time: number; id: string } | undefined,
): string | null {
  return row ? base64url.encode(JSON.stringify([direction, row.time, row.id])) : null;
}
