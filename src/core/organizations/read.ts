import { sql } from "drizzle-orm";
import { organizations } from "../../db/schema/index.ts";
import { type Read, theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import { view } from "../batch/perform.ts";
import type { StoredRole } from "../roles/catalogue.ts";
import { roleOfRank } from "../roles/permissions.ts";
import { storedRoles } from "../roles/shape.ts";
import { liveInvitationCount } from "./seats.ts";
import { type JoinedOrganization, organizationShape } from "./shape.ts";

/** With the roles that the caller has there, and how many invitations are live. */
export type CurrentOrganization = JoinedOrganization & {
  customRoles: StoredRole[];
  pendingCount: number;
};

export async function getOrganization(context: CallerContext): Promise<CurrentOrganization> {
  const { organization } = await view(context, "organization:read", {
    organization: currentOrganization(context),
  });

  return organization;
}

export function currentOrganization(
  { caller, now }: CallerContext,
  id = caller.organizationId,
): Read<CurrentOrganization> {
  return theRow(
    {
      ...organizationShape,
      role: roleOfRank(caller.rank),
      customRoles: storedRoles(organizations.id, caller.customRoles),
      pendingCount: liveInvitationCount(now),
    },
    sql`from ${organizations} where ${organizations.id} = ${id}`,
  );
}
