import { sql } from "drizzle-orm";
import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Metadata } from "./organizations.ts";

export const events = sqliteTable(
  "events",
  {
    /**
     * Commit order. Clocks differ between locations, so time cannot give it. The newest event is
     * never deleted, or SQLite would give its number to the next.
     */
    seq: integer("seq").primaryKey(),
    id: text("id").notNull(),

    /** Null for what staff do to the whole installation. */
    organizationId: text("organization_id"),
    type: text("type").notNull(),
    actorId: text("actor_id"),
    actorKeyId: text("actor_key_id"),
    actingAs: integer("acting_as", { mode: "boolean" }).notNull(),

    /** Whether an app key did it, as the app or as one of its users. */
    byApp: integer("by_app", { mode: "boolean" }).notNull().default(false),

    /** Whom the event is about, so that erasure can find it. */
    emailKey: text("email_key"),
    data: text("data", { mode: "json" }).$type<Metadata>().notNull(),
    requestId: text("request_id").notNull(),

    /** Shared by the events that one statement inserted, so that the next statement finds them. */
    mark: integer("mark"),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [index("events_by_organization").on(table.organizationId)],
);

/** Proof that a request with an idempotency key has committed, with what it answered. */
export const receipts = sqliteTable(
  "receipts",
  {
    /** Whose key it is, and the number of this part of the answer. In format 1, only a hash. */
    scope: text("scope_hash").primaryKey(),
    format: integer("format").notNull().default(1),
    organizationId: text("organization_id"),
    fingerprint: text("fingerprint").notNull(),
    record: text("record", { mode: "json" }).notNull(),
    sealedSecret: text("sealed_secret").notNull(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [
    index("receipts_by_expiry").on(table.expiresAt),
    index("receipts_of_format_1").on(table.organizationId).where(sql`format = 1`),
  ],
);

/** Values that a mail provider's events may use only once, and the probes of a checkup. */
export const nonces = sqliteTable(
  "nonces",
  {
    hash: text("hash").primaryKey(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [index("nonces_by_expiry").on(table.expiresAt)],
);

/** When some background work last showed a sign of life. */
export const heartbeats = sqliteTable("heartbeats", {
  name: text("name", { enum: ["mail_backlog", "sweep", "failed_sweep"] }).primaryKey(),
  at: integer("at").notNull(),
});
