import { sql } from "drizzle-orm";
import type { Rule } from "../../db/guard.ts";
import { aliasOf } from "../../db/names.ts";
import { memberships } from "../../db/schema/index.ts";
import { must } from "../values/errors.ts";

const other = aliasOf(memberships, "other");

/** Speaks of a row of `memberships` that is about to stop being an owner, if it is one. */
export const leavesAnOwner: Rule = must(
  sql`${memberships.role} <> 'owner' or exists (select 1 from ${other.source}
    where ${other.organizationId} = ${memberships.organizationId} and ${other.role} = 'owner'
      and ${other.userId} <> ${memberships.userId})`,
  "last_owner",
);
