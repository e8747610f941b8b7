import { type SQL, sql } from "drizzle-orm";
import type { Rule } from "../../db/guard.ts";
import { listOf } from "../../db/json.ts";
import { apiKeys, memberships, organizations, sessions, users } from "../../db/schema/index.ts";
import { domainOf } from "../address.ts";
import type { Context } from "../context.ts";
import { must } from "../errors.ts";
import { rank, rankOf } from "../permissions.ts";
import type { Step } from "../transact.ts";
import type { Credential } from "./credentials.ts";
import { linkIdentity } from "./link-identity.ts";
import { userIdOf } from "./users.ts";

/** Which organization a request names, if any. */
export interface Scope {
  organization?: { id: string } | { slug: string } | undefined;

  /** The id of the organization that staff ask to act as. */
  actingAs?: string | undefined;
}

/**
 * Who is calling, as SQL. Nothing about them is looked up beforehand: each operation works out
 * these expressions inside its own transaction. That saves a round trip, and leaves no moment
 * between checking a credential or role and using it.
 */
export interface Caller {
  credential: Credential;
  actingAs: boolean;
  userId: SQL<string>;
  emailKey: SQL<string>;
  keyId: SQL<string | null>;
  isStaff: SQL;
  organizationId: SQL<string>;

  /** Whether the organization follows from memberships, and so may be ambiguous. */
  organizationIsImplied: boolean;

  /** The rank of their role there, or null when they have no business in it. */
  rank: SQL<number>;

  /** The limits of the credential itself: a key has one role and one organization. */
  highestRank: SQL;
  reaches(organizationId: SQL): SQL;

  /** What has to run before the expressions mean anything. */
  preparation: Step[];
  admission: Rule[];
}

export function callerFor(context: Context, credential: Credential, scope: Scope): Caller {
  const holder = holderOf(context, credential);
  const emailKey = sql<string>`(select caller.email_key from ${users} caller where caller.id = ${holder.userId})`;
  const isStaff = sql`(${holder.mayBeStaff} and ${hasStaffAddress(context, holder.userId)})`;

  const named = namedOrganization(scope);
  const actedAs = scope.actingAs === undefined ? undefined : sql<string>`${scope.actingAs}`;
  const organizationId = actedAs ?? named ?? holder.organizationId;

  const standing = actedAs
    ? sql`iif(${named ?? actedAs} = ${actedAs}, ${rank("owner")}, null)`
    : sql`(select ${rankOf(sql`own.role`)} from ${memberships} own
        where own.user_id = ${holder.userId} and own.organization_id = ${organizationId}
          and ${holder.reaches(sql`own.organization_id`)})`;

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
      sql<T>`(select ${field} from ${sessions} mine where mine.token_hash = ${credential.hash})`;

    return person(
      session(sql`mine.user_id`),
      session(sql`mine.expires_at > ${now} `),
      session(sql`mine.organization_id`),
    );
  }

  const key = <T>(field: SQL) =>
    sql<T>`(select ${field} from ${apiKeys} mine where mine.secret_hash = ${credential.hash})`;

  return {
    isValid: key(
      sql`mine.revoked_at is null and (mine.expires_at is null or mine.expires_at > ${now})`,
    ),
    userId: key(sql`mine.user_id`),
    keyId: key(sql`mine.id`),
    mayBeStaff: key(sql`mine.staff`),
    highestRank: key(rankOf(sql`mine.role`)),
    organizationId: key(sql`mine.organization_id`),
    reaches: (organizationId) => sql`${organizationId} = ${key(sql`mine.organization_id`)}`,
  };
}

function person(userId: SQL<string>, isValid: SQL, chosenOrganization: SQL): Holder {
  const joined = sql`from ${memberships} joined where joined.user_id = ${userId}`;

  return {
    isValid,
    userId,
    keyId: sql`null`,
    mayBeStaff: sql`true`,
    highestRank: sql`${rank("owner")}`,

    // A choice holds even once it is gone, or a repeated request would land somewhere else.
    organizationId: sql`coalesce(${chosenOrganization},
      (select iif(count(*) = 1, max(organization_id), null) from (select organization_id ${joined} limit 2)))`,
    reaches: () => sql`true`,
  };
}

function namedOrganization({ organization }: Scope): SQL<string> | undefined {
  if (!organization) return undefined;
  if ("id" in organization) return sql`${organization.id}`;

  return sql`(select named.id from ${organizations} named where named.slug = ${organization.slug})`;
}

function hasStaffAddress({ settings }: Context, userId: SQL): SQL {
  const staff = listOf(settings.STAFF_EMAILS);

  return sql`(select caller.email_key in ${staff} or '@' || ${domainOf(sql`caller.email_key`)} in ${staff}
    from ${users} caller where caller.id = ${userId})`;
}
