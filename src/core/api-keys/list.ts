import { eq, isNull, sql } from "drizzle-orm";
import { apiKeys } from "../../db/schema/index.ts";
import { allOf } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { type Page, type PageRequest, pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import { type ApiKey, apiKeyShape } from "./shape.ts";

export async function listApiKeys(
  context: CallerContext,
  { includeRevoked }: { includeRevoked: boolean },
  request: PageRequest,
): Promise<Page<ApiKey>> {
  const { page } = await view(context, "keys:manage", {
    page: pageOf(request, {
      shape: apiKeyShape,
      keyset: { time: apiKeys.createdAt, id: apiKeys.id },
      from: sql`from ${apiKeys}`,
      where: allOf(
        eq(apiKeys.organizationId, context.caller.organizationId),
        !includeRevoked && isNull(apiKeys.revokedAt),
      ),
    }),
  });

  return page;
}
