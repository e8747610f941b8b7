import { type SQL, sql } from "drizzle-orm";
import { listOf } from "../../db/json.ts";
import { aliasOf } from "../../db/names.ts";
import { apiKeys, memberships, organizations, sessions, users } from "../../db/schema/index.ts";
import type { Caller, Credential } from "../batch/caller.ts";
import type { Context } from "../batch/context.ts";
import { rank, rankOf } from "../roles/permissions.ts";
import { linkIdentity } from "../users/link-identity.ts";
import { userIdOf } from "../users/shape.ts";
import { domainOf } from "../values/address.ts";
import { must } from "../values/errors.ts";

// These expressions land inside every kind of statement, so their tables go by names of their own.
const self = aliasOf(users, "caller");
const own = aliasOf(memberships, "own");
const theKey = aliasOf(apiKeys, "the_key");
const theSession = aliasOf(sessions, "the_session");
const bySlug = aliasOf(organizations, "by_slug");

/** Which organization a request names, if any. */
export interface Scope {
  organization?: { id: string } | { slug: string } | undefined;

  /** The id of the organization that staff ask to act as. */
  actingAs?: string | undefined;
}

export function callerFor(context: Context, credential: Credential, scope: Scope): Caller {
  const holder = holderOf(context, credential);
  const emailKey = sql<string>`(select ${self.emailKey} from ${self.source} where ${self.id} = ${holder.userId})`;
  const isStaff = sql`(${holder.mayBeStaff} and ${hasStaffAddress(context, holder.userId)})`;

  const named = namedOrganization(scope);
  const actedAs = scope.actingAs === undefined ? undefined : sql<string>`${scope.actingAs}`;
  const organizationId = actedAs ?? named ?? holder.organizationId;

  const standing = actedAs
    ? sql`iif(${named ?? actedAs} = ${actedAs}, ${rank("owner")}, null)`
    : sql`(select ${rankOf(own.role)} from ${own.source}
        where ${own.userId} = ${holder.userId} and ${own.organizationId} = ${organizationId}
          and ${holder.reaches(own.organizationId)})`;

  return {
    credential,
    actingAs: actedAs !== undefined,
    userId: holder.userId,
    emailKey,
    keyId: holder.keyId,
    isStaff,
    organizationId,
    organizationIsImplied: !actedAs && !named && credential.kind !== "key",
    rank: sql`min(${standing}, ${holder.highestRank})`,
    highestRank: holder.highestRank,
    reaches: holder.reaches,
    preparation: credential.kind === "jwt" ? linkIdentity(context, credential) : [],
    admission: [
      must(holder.isValid, "unauthenticated"),
      ...(actedAs ? [must(isStaff, "forbidden", "Only staff can act as an organization.")] : []),
    ],
  };
}

/** What the credential itself says, before the request's scope is applied. */
interface Holder {
  isValid: SQL;
  userId: SQL<string>;
  keyId: SQL<string | null>;
  mayBeStaff: SQL;
  highestRank: SQL;
  organizationId: SQL<string>;
  reaches(organizationId: SQL): SQL;
}

function holderOf({ now }: Context, credential: Credential): Holder {
  if (credential.kind === "jwt") {
    return person(userIdOf(credential.address.key), sql`true`, sql`null`);
  }

  if (credential.kind === "session") {
    const session = <T>(field: SQL) =>
      sql<T>`(select ${field} from ${theSession.source} where ${theSession.tokenHash} = ${credential.hash})`;

    return person(
      session(theSession.userId),
      session(sql`${theSession.expiresAt} > ${now}`),
      session(theSession.organizationId),
    );
  }

  const key = <T>(field: SQL) =>
    sql<T>`(select ${field} from ${theKey.source} where ${theKey.secretHash} = ${credential.hash})`;

  return {
    isValid: key(
      sql`${theKey.revokedAt} is null and (${theKey.expiresAt} is null or ${theKey.expiresAt} > ${now})`,
    ),
    userId: key(theKey.userId),
    keyId: key(theKey.id),
    mayBeStaff: key(theKey.staff),
    highestRank: key(rankOf(theKey.role)),
    organizationId: key(theKey.organizationId),
    reaches: (organizationId) => sql`${organizationId} = ${key(theKey.organizationId)}`,
  };
}

function person(userId: SQL<string>, isValid: SQL, chosenOrganization: SQL): Holder {
  const firstTwo = sql`select ${own.organizationId} as id from ${own.source} where ${own.userId} = ${userId} limit 2`;

  return {
    isValid,
    userId,
    keyId: sql`null`,
    mayBeStaff: sql`true`,
    highestRank: sql`${rank("owner")}`,

    // A choice holds even once it is gone, or a repeated request would land somewhere else.
    organizationId: sql`coalesce(${chosenOrganization},
      (select iif(count(*) = 1, max(id), null) from (${firstTwo})))`,
    reaches: () => sql`true`,
  };
}

function namedOrganization({ organization }: Scope): SQL<string> | undefined {
  if (!organization) return undefined;
  if ("id" in organization) return sql`${organization.id}`;

  return sql`(select ${bySlug.id} from ${bySlug.source} where ${bySlug.slug} = ${organization.slug})`;
}

function hasStaffAddress({ settings }: Context, userId: SQL): SQL {
  const staff = listOf(settings.STAFF_EMAILS);

  return sql`(select ${self.emailKey} in ${staff} or '@' || ${domainOf(self.emailKey)} in ${staff}
    from ${self.source} where ${self.id} = ${userId})`;
}
