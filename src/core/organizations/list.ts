import { eq, isNull, type SQL, sql } from "drizzle-orm";
import { listOf } from "../../db/json.ts";
import { memberships, organizations } from "../../db/schema/index.ts";
import { allOf } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import type { Role } from "../roles/permissions.ts";
import { contains } from "../values/search.ts";
import { trimInvisible } from "../values/text.ts";
import { type JoinedOrganization, type Organization, organizationShape } from "./shape.ts";

const keyset = { time: organizations.createdAt, id: organizations.id };

/** The caller's organizations. A key sees only its own. */
export function joinedOrganizations({ caller }: CallerContext) {
  return {
    shape: { ...organizationShape, role: memberships.role },
    keyset,
    from: sql`from ${memberships} cross join ${organizations} on ${organizations.id} = ${memberships.organizationId}`,
    where: allOf(
      eq(memberships.userId, caller.userId),
      caller.reaches(sql`${memberships.organizationId}`),
    ),
  };
}

export async function listOrganizations(
  context: CallerContext,
  filter: { search?: string | undefined; roles?: Role[] | undefined },
  request: PageRequest,
): Promise<Page<JoinedOrganization>> {
  const list = joinedOrganizations(context);
  const where = allOf(
    list.where,
    matches(filter.search),
    filter.roles && sql`${memberships.role} in ${listOf(filter.roles)}`,
  );

  const { page } = await view(context, "anyone", { page: pageOf(request, { ...list, where }) });

  return page;
}

export async function searchAllOrganizations(
  context: CallerContext,
  search: string | undefined,
  request: PageRequest,
): Promise<Page<Organization>> {
  const { page } = await view(context, "staff", {
    page: pageOf(request, {
      shape: organizationShape,
      keyset,
      from: sql`from ${organizations}`,
      where: allOf(isNull(organizations.deletedAt), matches(search)),
    }),
  });

  return page;
}

function matches(search: string | undefined): SQL | undefined {
  if (!search) return undefined;

  return sql`(${trimInvisible(search)} in (${organizations.id}, ${organizations.externalId}, 'ext:' || ${organizations.externalId})
    or ${contains(organizations.name, search)} or ${contains(organizations.slug, search)})`;
}
