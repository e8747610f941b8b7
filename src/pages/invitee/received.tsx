import { listReceivedInvitations } from "../../core/invitations/invitee/received.ts";
import { getProfile } from "../../core/users/profile.ts";
import { displayName } from "../../core/users/shape.ts";
import { messages } from "../../locales/index.ts";
import { requestedPage } from "../form.ts";
import { home, requestedLocale } from "../navigation.ts";
import type { Screen, Visit } from "../screen.ts";
import { asVisitor } from "../session.ts";
import { renderOutcome } from "../ui/card-page.tsx";
import { PageLink } from "../ui/lists.tsx";
import { Identity } from "../ui/parts.tsx";

async function show(visit: Visit): Promise<Response> {
  const { c } = visit;
  const locale = requestedLocale(c);
  const { pages, roles } = messages[locale];
  const context = await asVisitor(c);
  const request = requestedPage(c);

  const [profile, { items, nextToken }] = await Promise.all([
    getProfile(context),
    listReceivedInvitations(context, request),
  ]);

  const text = items.length === 0 ? pages.received.none(profile.user.email) : undefined;

  return renderOutcome(
    visit,
    { locale, profile, icon: "mail", title: pages.received.title, text },
    <>
      {items.length > 0 && (
        <ul>
          {items.map(({ organization, sender, role, token }) => (
            <li>
              <Identity
                name={organization.name}
                detail={`${roles[role]} · ${displayName(sender)}`}
                square
              />
              <a
                class="button"
                href={`/invitations/${token}`}
                aria-label={`${pages.received.view}: ${organization.name}`}
              >
                {pages.received.view}
              </a>
            </li>
          ))}
        </ul>
      )}
      <PageLink token={nextToken}>{pages.received.older}</PageLink>
      {profile.organizations.length > 0 && (
        <a class="muted" href={home}>
          {pages.toDashboard}
        </a>
      )}
    </>,
  );
}

export const receivedScreen: Screen = { path: "/invitations", show };
