import { z } from "@hono/zod-openapi";
import type { Page } from "../../../core/batch/paging.ts";
import type { PublicOrganization } from "../../../core/organizations/shape.ts";
import { displayName, type User } from "../../../core/users/shape.ts";
import { idField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { pagingQuery } from "../../query.ts";
import { emailText, timestamp } from "../../v1/objects/common.ts";

export const inOrganization = z.object({ organization_id: idField("org") });

/** A user's id has the same body here as everywhere, under another prefix. */
export const userIdField = idField("user").transform((id) => id.replace("user_", "usr_"));

export const userSchema = z
  .object({
    id: idField("user"),
    name: z.string().meta({ description: "The address, for someone who has given no name." }),
    email: emailText,
    type: z.literal("user_account"),
  })
  .openapi("User");

export function presentUser(user: User): z.input<typeof userSchema> {
  return {
    id: user.id.replace("usr_", "user_"),
    name: displayName(user),
    email: user.email,
    type: "user_account",
  };
}

export const organizationSchema = z
  .object({ id: idField("org"), name: z.string(), created_at: timestamp })
  .openapi("Organization");

export function presentOrganization({
  id,
  name,
  createdAt,
}: PublicOrganization): z.input<typeof organizationSchema> {
  return { id, name, created_at: formatTime(createdAt) };
}

export const paging = pagingQuery(50, 100);

const paginationSchema = z
  .object({ has_more: z.boolean(), next_page_token: z.string(), prev_page_token: z.string() })
  .openapi("Pagination", { description: "A token is empty at its end of the list." });

export function pageSchema<Item extends z.ZodType>(item: Item) {
  return z.object({ items: z.array(item), pagination: paginationSchema });
}

export function presentPage<Item, Shown>(page: Page<Item>, present: (item: Item) => Shown) {
  return {
    items: page.items.map((item) => present(item)),
    pagination: {
      has_more: page.nextToken !== null,
      next_page_token: page.nextToken ?? "",
      prev_page_token: page.previousToken ?? "",
    },
  };
}
