import { z } from "@hono/zod-openapi";
import { invalidField } from "../../../core/values/errors.ts";
import type { Exchange } from "../../../http/env.ts";
import { firstOf, type List, maxListLength, wholeList, wholeListQuery } from "../whole-list.ts";

const defaultLimit = 50;

const numberUpTo = (maximum: number, description: string) =>
  z.coerce
    .number()
    .int()
    .min(1)
    .max(maximum)
    .optional()
    .meta({ type: "integer", minimum: 1, maximum, description });

export const listQuery = wholeListQuery.extend({
  page: numberUpTo(maxListLength, "From 1. Without this or `limit`, the reply has everything."),
  limit: numberUpTo(100, `Items on a page: ${defaultLimit} when only \`page\` is given.`),
});

/** The SDK cannot page, so the list is whole unless the query asks for a numbered page. */
export async function listAsAsked<Item, Shown>(
  c: Exchange,
  query: z.output<typeof listQuery>,
  list: List<Item, Shown>,
): Promise<Shown[]> {
  if (query.page === undefined && query.limit === undefined) return wholeList(c, query, list);

  const { page = 1, limit = defaultLimit } = query;
  const end = page * limit;

  if (end > maxListLength) {
    throw invalidField("page", "Pages reach 10,000 items. Leave out page and limit to go further.");
  }

  const { items } = await firstOf(list, end, query.page_token);

  return items.slice(end - limit, end);
}
