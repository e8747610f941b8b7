import { z } from "@hono/zod-openapi";
import { type Page, type PageRequest, pagesOf, pageTokenField } from "../../core/batch/paging.ts";
import type { Exchange } from "../../http/env.ts";

export const maxListLength = 10_000;

const rowsPerRead = 1000;

export const wholeListNote =
  'Newest first, up to 10,000. When there are more, the `Link` header has their URL as `rel="next"`.';

export const wholeListQuery = z.object({
  page_token: pageTokenField.optional().meta({ description: "From the `Link` header." }),
});

export interface List<Item, Shown> {
  read(request: PageRequest): Promise<Page<Item>>;
  present(item: Item): Shown;
}

/** For clients that cannot page: everything that fits one reply, and a `Link` to the rest. */
export async function wholeList<Item, Shown>(
  c: Exchange,
  query: z.output<typeof wholeListQuery>,
  list: List<Item, Shown>,
): Promise<Shown[]> {
  const { items, nextToken } = await firstOf(list, maxListLength, query.page_token);

  if (nextToken) {
    const { pathname, searchParams } = new URL(c.req.url);

    searchParams.set("page_token", nextToken);
    c.header(
      "Link",
      `<${c.var.context.settings.PUBLIC_URL}${pathname}?${searchParams}>; rel="next"`,
    );
  }

  return items;
}

/** Reads whole pages until it has `count` items or the list ends. */
export async function firstOf<Item, Shown>(
  { read, present }: List<Item, Shown>,
  count: number,
  cursor: PageRequest["cursor"],
): Promise<{ items: Shown[]; nextToken: string | null }> {
  const items: Shown[] = [];

  for await (const page of pagesOf({ size: Math.min(count, rowsPerRead), cursor }, read)) {
    items.push(...page.items.map((item) => present(item)));

    if (items.length >= count) return { items, nextToken: page.nextToken };
  }

  return { items, nextToken: null };
}
