import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

// In every table, times are Unix milliseconds and `email_key` is an address in its normal form.

export const users = sqliteTable("users", {
  id: text("id").primaryKey(),
  email: text("email").notNull(),
  emailKey: text("email_key").notNull().unique(),
  name: text("name"),

  /** False only while one JWT subject is all that has ever stood behind the address. */
  boundToAddress: integer("bound_to_address", { mode: "boolean" }).notNull().default(true),
  createdAt: integer("created_at").notNull(),
});

/** The user behind each JWT subject, so that a change of address can keep their memberships. */
export const identities = sqliteTable(
  "identities",
  {
    issuer: text("issuer").notNull(),
    subject: text("subject").notNull(),
    userId: text("user_id")
      .notNull()
      .references(() => users.id),
  },
  (table) => [primaryKey({ columns: [table.issuer, table.subject] })],
);

export const sessions = sqliteTable(
  "sessions",
  {
    tokenHash: text("token_hash").primaryKey(),
    userId: text("user_id")
      .notNull()
      .references(() => users.id),

    organizationId: text("organization_id"),
    expiresAt: integer("expires_at").notNull(),
  },
  (table) => [index("sessions_by_expiry").on(table.expiresAt)],
);

export const signInCodes = sqliteTable("sign_in_codes", {
  emailKey: text("email_key").primaryKey(),
  codeMac: text("code_mac").notNull(),
  guesses: integer("guesses").notNull(),
  mailId: text("mail_id").notNull(),
  expiresAt: integer("expires_at").notNull(),
});
