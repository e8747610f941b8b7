import { eq, type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { memberships, organizations, users } from "../../db/schema/index.ts";
import type { Read } from "../../db/statements.ts";
import { firstRow, theRow } from "../../db/statements.ts";
import type { CallerContext } from "../batch/context.ts";
import type { Page, PageRequest } from "../batch/paging.ts";
import { pageOf } from "../batch/paging.ts";
import { view } from "../batch/perform.ts";
import type { Member } from "../members/shape.ts";
import { joinedKeyset, memberShape } from "../members/shape.ts";
import type { PublicOrganization } from "../organizations/shape.ts";
import { publicOrganizationShape } from "../organizations/shape.ts";
import type { Address } from "../values/address.ts";
import type { User } from "./shape.ts";
import { isPerson, userIdFor, userShape } from "./shape.ts";

export type Membership = Member & { organization: PublicOrganization };

export function userRow(userId: SQL): Read<User> {
  return theRow(userShape, sql`from ${users} where ${users.id} = ${userId}`);
}

export async function getUser(context: CallerContext, reference: string): Promise<User> {
  const { user } = await view(context, "app", { user: userRow(userIdFor(reference)) }, [
    guard(isPerson(reference)),
  ]);

  return user;
}

export function userWithAddress({ key }: Address): Read<User | undefined> {
  return firstRow(userShape, sql`from ${users} where ${users.emailKey} = ${key}`);
}

export async function findUser(
  context: CallerContext,
  address: Address,
): Promise<User | undefined> {
  return (await view(context, "app", { user: userWithAddress(address) })).user;
}

export function membershipsOf(userId: SQL, request: PageRequest): Read<Page<Membership>> {
  return pageOf(request, {
    shape: { ...memberShape, organization: publicOrganizationShape },
    keyset: joinedKeyset,
    from: sql`from ${memberships} cross join ${organizations} on ${organizations.id} = ${memberships.organizationId}`,
    where: eq(memberships.userId, userId),
  });
}

export async function listMemberships(
  context: CallerContext,
  reference: string,
  request: PageRequest,
): Promise<Page<Membership>> {
  const { page } = await view(
    context,
    "app",
    { page: membershipsOf(userIdFor(reference), request) },
    [guard(isPerson(reference))],
  );

  return page;
}
