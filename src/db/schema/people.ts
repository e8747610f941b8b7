import { index, integer, primaryKey, sqliteTable, text } from "drizzle-orm/sqlite-core";

// In every table, times are Unix milliseconds and `email_key` is an address in its normal form.

export const users = sqliteTable("users", {
  id: text("id").primaryKey(),
  email: text("email").notNull(),
  emailKey: text("email_key").notNull().unique(),
  name: text("name"),

  /** A name from their login follows it. Null where that is not known, and then the name stays. */
  nameSource: text("name_source", { enum: ["login", "self"] }),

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

/** The addresses that a user has had, so that erasure finds what was stored under them. */
export const formerAddresses = sqliteTable(
  "former_addresses",
  {
    userId: text("user_id").notNull(),
    emailKey: text("email_key").notNull(),
    leftAt: integer("left_at").notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.emailKey] })],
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

const codeColumns = () => ({
  codeMac: text("code_mac").notNull(),
  guesses: integer("guesses").notNull(),
  mailId: text("mail_id").notNull(),
  expiresAt: integer("expires_at").notNull(),
});

/** The newest code for each address. */
export const signInCodes = sqliteTable("sign_in_codes", {
  emailKey: text("email_key").primaryKey(),
  ...codeColumns(),
});

/** The codes that a newer one has followed. They work until they expire. */
export const earlierCodes = sqliteTable(
  "earlier_codes",
  { emailKey: text("email_key").notNull(), ...codeColumns() },
  (table) => [
    primaryKey({ columns: [table.emailKey, table.mailId] }),
    index("earlier_codes_by_expiry").on(table.expiresAt),
  ],
);
