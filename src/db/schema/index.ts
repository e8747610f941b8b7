export * from "./access.ts";
export * from "./directory.ts";
export * from "./invitations.ts";
export * from "./ledgers.ts";
export * from "./mail.ts";
export * from "./organizations.ts";
export * from "./people.ts";
export * from "./webhooks.ts";
