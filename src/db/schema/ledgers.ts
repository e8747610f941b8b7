import { index, integer, sqliteTable, text } from "drizzle-orm/sqlite-core";
import type { Metadata } from "./organizations.ts";

export const events = sqliteTable(
  "events",
  {
    /** Commit order. Clocks differ between locations, so time cannot give it. */
    seq: integer("seq").primaryKey(),
    id: text("id").notNull(),

    /** Null for what staff do to the whole installation. */
    organizationId: text("organization_id"),
    type: text("type").notNull(),
    actorId: text("actor_id"),
    actorKeyId: text("actor_key_id"),
    actingAs: integer("acting_as", { mode: "boolean" }).notNull(),

    /** Whom the event is about, so that erasure can find it. */
    emailKey: text("email_key"),
    data: text("data", { mode: "json" }).$type<Metadata>().notNull(),
    requestId: text("request_id").notNull(),
    createdAt: integer("created_at").notNull(),
  },
  (table) => [index("events_by_organization").on(table.organizationId)],
);

/** Proof that a request with an idempotency key has committed, with what it answered. */
export const receipts = sqliteTable(
  "receipts",
  {
    scopeHash: text("scope_hash").primaryKey(),
    organizationId: text("organization_id"),
    fingerprint: text("fingerprint").notNull(),
    record: text("record", { mode: "json" }).notNull(),
    sealedSecret: text("sealed_secret").notNull(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [index("receipts_by_expiry").on(table.expiresAt)],
);

/** Values that a mail provider's events may use only once. */
export const nonces = sqliteTable(
  "nonces",
  {
    hash: text("hash").primaryKey(),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [index("nonces_by_expiry").on(table.expiresAt)],
);
