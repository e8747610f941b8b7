import { eq, sql } from "drizzle-orm";
import { memberships } from "../../db/schema/index.ts";
import { allOf } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import type { Role } from "../roles/permissions.ts";
import { isNamedBy } from "../users/shape.ts";
import { type Member, memberShape } from "./shape.ts";

export interface MemberFilter {
  role?: Role | undefined;

  /** Part of a name or an address. */
  search?: string | undefined;
}

export async function listMembers(
  context: CallerContext,
  { role, search }: MemberFilter,
  request: PageRequest,
): Promise<Page<Member>> {
  const where = allOf(
    eq(memberships.organizationId, context.caller.organizationId),
    role && eq(memberships.role, role),
    search !== undefined && isNamedBy(memberships.userId, search),
  );

  const keyset = { time: memberships.joinedAt, id: memberships.userId };

  const { page } = await view(context, "members:read", {
    page: pageOf(request, { shape: memberShape, keyset, from: sql`from ${memberships}`, where }),
  });

  return page;
}
