import { z } from "zod";
import { type PageRequest, pageTokenField } from "../core/batch/paging.ts";

/** A parameter that may be given several times. */
export function repeatable<Item extends z.ZodType>(item: Item) {
  return z
    .preprocess((value) => (typeof value === "string" ? [value] : value), z.array(item).max(20))
    .optional();
}

export const flag = z.enum(["true", "false"]).transform((text) => text === "true");

export function pagingQuery(defaultSize: number, maxSize: number) {
  return z.object({
    page_size: z.coerce
      .number()
      .int()
      .min(1)
      .max(maxSize)
      .default(defaultSize)
      .meta({ type: "integer", minimum: 1, maximum: maxSize }),
    page_token: pageTokenField
      .optional()
      .meta({ description: "A token from an earlier page. Repeat the filters with it." }),
  });
}

export function pageRequest(query: z.output<ReturnType<typeof pagingQuery>>): PageRequest {
  return { size: query.page_size, cursor: query.page_token };
}
