import type { Settings } from "../../config/settings.ts";
import { type CustomRole, permissionsOf } from "./catalogue.ts";
import { type Role, rank } from "./permissions.ts";

/** Foretells the granting rule, so that a page offers only what `mayGrant` will let through. */
export function reachOf(
  settings: Settings,
  holder: Parameters<typeof permissionsOf>[1],
  defined: CustomRole[],
) {
  const held = permissionsOf(settings, holder);

  const beyond = defined
    .filter(({ permissions }) => permissions.some((permission) => !held.includes(permission)))
    .map(({ key }) => key);

  return ({ role = "viewer", customRoles = [] }: { role?: Role; customRoles?: string[] }) =>
    rank(role) <= rank(holder.role) && !customRoles.some((key) => beyond.includes(key));
}
