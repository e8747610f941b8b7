import { type SQL, sql } from "drizzle-orm";
import type { Feature, Settings } from "../../config/settings.ts";
import { roles } from "../../db/schema/index.ts";
import { positionIn, type Value } from "../../db/statements.ts";

export type Role = (typeof roles)[number];

/** The least role that may do each thing. */
export const permissions = {
  "organization:read": "viewer",
  "organization:rename": "admin",
  "organization:configure": "owner",
  "organization:transfer": "owner",
  "organization:delete": "owner",
  "members:read": "viewer",
  "members:leave": "viewer",
  "members:manage": "admin",
  "invitations:read": "admin",
  "invitations:manage": "admin",
  "links:manage": "admin",
  "keys:manage": "admin",
  "webhooks:manage": "admin",
  "events:read": "admin",
} as const satisfies Record<string, Role>;

export type Permission = keyof typeof permissions;

export function rank(role: Role): number {
  return roles.indexOf(role);
}

export function rankOf(role: Value<Role>): SQL<number> {
  return positionIn(roles, role);
}

export function can(role: Role, permission: Permission): boolean {
  return rank(role) >= rank(permissions[permission]);
}

/** The roles that someone of this role may grant, change or remove. */
export function rolesUpTo(role: Role): Role[] {
  return roles.slice(0, rank(role) + 1);
}

export function roleOfRank(position: SQL<number>): SQL<Role> {
  return sql`(${JSON.stringify(roles)} ->> cast(${position} as integer))`;
}

export function permissionsOf(role: Role): Permission[] {
  return (Object.keys(permissions) as Permission[]).filter((permission) => can(role, permission));
}

const permissionOfFeature: Record<Feature, Permission> = {
  api_keys: "keys:manage",
  webhooks: "webhooks:manage",
  links: "links:manage",
  organization_deletion: "organization:delete",
};

/** Whether `DISABLED_FEATURES` keeps it from every tenant. */
export function isDisabled({ DISABLED_FEATURES }: Settings, permission: Permission): boolean {
  return DISABLED_FEATURES.some((feature) => permissionOfFeature[feature] === permission);
}
