import { eq, sql } from "drizzle-orm";
import { memberships } from "../../db/schema/index.ts";
import { allOf } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Page, PageRequest } from "../batch/paging.ts";
import { sift } from "../batch/sift.ts";
import { isManaged } from "../directory/shape.ts";
import type { Role } from "../roles/permissions.ts";
import { isNamedBy } from "../users/shape.ts";
import { costOfSearch } from "../values/search.ts";
import { type Member, memberShape } from "./shape.ts";

export interface MemberFilter {
  role?: Role | undefined;

  /** Part of a name or an address. */
  search?: string | undefined;
}

export function listMembers(
  context: CallerContext,
  { role, search }: MemberFilter,
  request: PageRequest,
): Promise<Page<Member & { isManaged: boolean }>> {
  return sift(context, "members:read", request, {
    table: memberships,
    shape: { ...memberShape, isManaged: isManaged(memberships.organizationId, memberships.userId) },
    keyset: { time: memberships.joinedAt, id: memberships.userId },
    sources: () => [
      sql`from ${memberships} where ${memberships.organizationId} = ${context.caller.organizationId}`,
    ],
    sieve: allOf(
      role && eq(memberships.role, role),
      search !== undefined && isNamedBy(memberships.userId, search),
    ),
    cost: costOfSearch(search),
  });
}
