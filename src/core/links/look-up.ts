import { firstRow } from "../../db/statements.ts";
import type { Locale } from "../../locales/index.ts";
import type { Context } from "../batch/context.ts";
import { transact } from "../batch/transact.ts";
import { type PublicOrganization, publicOrganizationShape } from "../organizations/shape.ts";
import { noSuch } from "../values/errors.ts";
import { hashOfToken } from "../values/secrets.ts";
import { type InviteLink, type LinkStatus, linkShape, linkWith } from "./shape.ts";

export interface LinkLookup {
  status: LinkStatus;
  locale: Locale;

  /** Null unless the link is active. */
  details: { link: InviteLink; organization: PublicOrganization } | null;
}

/** Public, and changes nothing. */
export async function lookUpLink(context: Context, token: string): Promise<LinkLookup> {
  const { found } = await transact(context, [], {
    found: firstRow(
      { link: linkShape(context.now), organization: publicOrganizationShape },
      linkWith(await hashOfToken(token)),
    ),
  });

  if (!found) throw noSuch("invite link")();

  const { status } = found.link;

  return { status, locale: found.organization.locale, details: status === "active" ? found : null };
}
