import { type SQL, sql } from "drizzle-orm";
import { guard } from "../../db/guard.ts";
import { objectFrom } from "../../db/json.ts";
import { organizations } from "../../db/schema/index.ts";
import { recordEvent } from "../audit/record.ts";
import type { CallerContext } from "../batch/context.ts";
import { once } from "../batch/idempotency.ts";
import { addMember } from "../members/add.ts";
import { ensureUser } from "../users/ensure.ts";
import { userIdOf } from "../users/shape.ts";
import type { Address } from "../values/address.ts";
import { must } from "../values/errors.ts";
import { newId } from "../values/ids.ts";
import { randomText } from "../values/secrets.ts";
import { plainWords } from "../values/text.ts";
import { type Organization, organizationShape } from "./shape.ts";

export interface NewOrganization {
  name: string;
  slug?: string | undefined;

  /** The caller, unless staff name someone else. */
  owner?: Address | undefined;
}

/** A key is bound to its one organization, so it needs staff powers whatever the setting. */
export function accessToCreate({ settings, caller }: CallerContext): "anyone" | "staff" {
  return caller.credential.kind === "key" ? "staff" : settings.ORGANIZATION_CREATION;
}

export async function createOrganization(
  context: CallerContext,
  input: NewOrganization,
): Promise<Organization> {
  const { db, caller, now } = context;
  const { name, owner } = input;
  const id = newId("org");
  const slug = input.slug ?? freeSlugFrom(name);
  const ownerKey = owner?.key ?? caller.emailKey;

  const { record } = await once(context, accessToCreate(context), async () => ({
    steps: [
      guard(
        must(
          sql`${ownerKey} = ${caller.emailKey} or ${caller.isStaff}`,
          "forbidden",
          "Only staff can name an owner.",
        ),
        must(sql`not ${slugIsTaken(slug)}`, "slug_taken"),
      ),
      ...(owner ? [ensureUser(context, owner)] : []),
      db.insert(organizations).values({ id, name, slug, createdAt: now, updatedAt: now }),
      ...recordEvent(context, {
        type: "organization.created",
        organizationId: id,
        data: { name: sql`${name}` },
      }),
      ...addMember(context, {
        organizationId: id,
        userId: userIdOf(ownerKey),
        role: "owner",
        grant: {},
      }),
    ],
    record: objectFrom(
      organizationShape,
      sql`from ${organizations} where ${organizations.id} = ${id}`,
    ),
    secret: "",
  }));

  return record;
}

function slugIsTaken(slug: string | SQL): SQL {
  return sql`exists (select 1 from ${organizations} where ${organizations.slug} = ${slug})`;
}

function freeSlugFrom(name: string): SQL<string> {
  const stem = plainWords(name).join("-").slice(0, 40).replace(/-$/, "");
  const suffixed = `${stem || "team"}-${randomText(6, "abcdefghijklmnopqrstuvwxyz0123456789")}`;

  return stem.length < 3 ? sql`${suffixed}` : sql`iif(${slugIsTaken(stem)}, ${suffixed}, ${stem})`;
}
