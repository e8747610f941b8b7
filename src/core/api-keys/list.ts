import { sql } from "drizzle-orm";
import { apiKeys } from "../../db/schema/index.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Page, PageRequest } from "../batch/paging.ts";
import { sift } from "../batch/sift.ts";
import { type ApiKey, apiKeyShape } from "./shape.ts";

export function listApiKeys(
  context: CallerContext,
  { includeRevoked }: { includeRevoked: boolean },
  request: PageRequest,
): Promise<Page<ApiKey>> {
  return sift(context, "keys:manage", request, {
    table: apiKeys,
    shape: apiKeyShape,
    keyset: { time: apiKeys.createdAt, id: apiKeys.id },
    sources: () => [
      sql`from ${apiKeys} where ${apiKeys.organizationId} = ${context.caller.organizationId}`,
    ],
    sieve: sql`${includeRevoked} or ${apiKeys.revokedAt} is null`,
  });
}
