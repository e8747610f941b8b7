import type { SQL } from "drizzle-orm";
import type { Rule } from "../../db/guard.ts";
import type { Address } from "../values/address.ts";
import type { Step } from "./step.ts";

export type Credential = StoredCredential | JwtCredential;

/** Well formed, and no more than that: only the transaction that it opens can say it is valid. */
export interface StoredCredential {
  kind: "key" | "session";
  hash: string;
}

export interface JwtCredential {
  kind: "jwt";

  /** The same for every token of one subject. */
  hash: string;
  issuer: string;
  subject: string;
  address: Address;
  name: string | null;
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
