import { z } from "@hono/zod-openapi";
import type { Member } from "../../../core/members/shape.ts";
import { permissionsOf } from "../../../core/roles/permissions.ts";
import { idField, roleField } from "../../../core/values/fields.ts";
import { formatTime } from "../../../core/values/time.ts";
import { emailText, externalIdText, jsonObject, timestamp } from "./common.ts";

const unsplitName = z
  .string()
  .nullable()
  .meta({ description: "For Factify's clients. Null, since Usher keeps a name whole." });

export const memberSchema = z
  .object({
    org_id: idField("org"),
    user_id: idField("usr"),
    external_id: externalIdText,
    email: emailText,
    display_name: z.string().nullable(),
    given_name: unsplitName,
    family_name: unsplitName,
    role: roleField,
    permissions: z
      .array(z.string())
      .meta({ example: ["organization:read", "members:read", "members:leave"] }),
    metadata: jsonObject
      .nullable()
      .meta({ description: "Your own. At first it is that of their invitation." }),
    joined_at: timestamp,
  })
  .openapi("Member");

export function presentMember({
  organizationId,
  user,
  role,
  metadata,
  joinedAt,
}: Member): z.input<typeof memberSchema> {
  return {
    org_id: organizationId,
    user_id: user.id,
    external_id: user.externalId,
    email: user.email,
    display_name: user.name,
    given_name: null,
    family_name: null,
    role,
    permissions: permissionsOf(role),
    metadata,
    joined_at: formatTime(joinedAt),
  };
}
