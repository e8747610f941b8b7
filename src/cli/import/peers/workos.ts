import { z } from "zod";
import type { Vendor } from "./records.ts";
import { fullName, id, text, time } from "./values.ts";

// No metadata is read: WorkOS shows it only to the app, and Usher shows it to members.

const organization = z
  .object({ id, name: z.string() })
  .transform((organization) => ({ organization }));

const profile = z.object({
  email: z.string(),
  email_verified: z.boolean(),
  first_name: text,
  last_name: text,
});

const userOf = (id: string, row: z.output<typeof profile>) => ({
  id,
  email: row.email,
  isVerified: row.email_verified,
  isBanned: false,
  name: fullName(row.first_name, row.last_name),
});

const user = profile.extend({ id }).transform((row) => ({ user: userOf(row.id, row) }));

const role = z.object({ slug: z.string() });

const membership = z
  .object({
    id,
    organization_id: id,
    user_id: id,
    status: z.string(),
    role,
    roles: z.array(role).nullish(),
    user: profile.nullish(),
    created_at: time,
  })
  .transform((row) => ({
    ...(row.user && { user: userOf(row.user_id, row.user) }),
    membership: {
      id: row.id,
      organizationId: row.organization_id,
      userId: row.user_id,
      roles: (row.roles?.length ? row.roles : [row.role]).map(({ slug }) => slug),
      isActive: row.status === "active",
      createdAt: row.created_at,
    },
  }));

const invitation = z
  .object({
    id,
    organization_id: id.nullish(),
    email: z.string(),
    role_slug: text,
    state: z.string(),
    created_at: time,
    expires_at: time,
  })
  .transform(({ organization_id, ...row }) => {
    // It invites to the app as a whole.
    if (!organization_id) return {};

    return {
      invitation: {
        id: row.id,
        organizationId: organization_id,
        email: row.email,
        roles: row.role_slug ? [row.role_slug] : [],
        isPending: row.state === "pending",
        createdAt: row.created_at,
        expiresAt: row.expires_at,
      },
    };
  });

export const workos: Vendor = {
  form: "WorkOS's lists",
  recognizes: ({ object, created_at }) => Boolean(object) && typeof created_at === "string",
  readers: { organization, user, organization_membership: membership, invitation },
};
