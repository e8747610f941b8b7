import { acceptInvitation, declineInvitation } from "../../core/invitations/invitee/answer.ts";
import {
  lookUpInvitation,
  type ReceivedInvitation,
} from "../../core/invitations/invitee/received.ts";
import { isTheApp } from "../../core/users/app.ts";
import { displayName, hasAddress } from "../../core/users/shape.ts";
import { addressField } from "../../core/values/address.ts";
import { formatMoment, introOf, messages } from "../../locales/index.ts";
import { SendCode } from "../account/sign-in.tsx";
import { here, signInPath } from "../navigation.ts";
import type { Screen, Visit } from "../screen.ts";
import { asVisitor } from "../session.ts";
import { renderCard, renderOutcome } from "../ui/card-page.tsx";
import { Refusal, Submit } from "../ui/forms.tsx";
import { Avatar, Facts } from "../ui/parts.tsx";
import { arrive, type Guest, landingFor, tokenIn } from "./arrival.ts";
import { membershipIn, showDeadEnd, showFull, showMembership } from "./outcomes.tsx";

async function show(visit: Visit): Promise<Response> {
  const { c, refusal } = visit;
  const { lookup, guest } = await arrive(c, lookUpInvitation);
  const { profile } = guest;

  if (!lookup) return showDeadEnd(visit, guest, "unknown");

  const { state, invitation } = lookup;
  if (state === "accepted" && !profile) return showUsed(visit, guest);
  if (!invitation) return showDeadEnd(visit, guest, state === "pending" ? "expired" : state);

  const isTheirs = profile !== null && isSameAddress(profile.user.email, invitation.email);
  const membership = isTheirs && membershipIn(invitation.organization, profile);

  if (membership) return showMembership(visit, guest, membership, landingFor(c, invitation));
  if (isTheirs && state === "declined") return showDeclined(visit, guest);
  if (state !== "pending") return showDeadEnd(visit, guest, state);
  if (profile && !isTheirs) return showWrongAccount(visit, guest, invitation, profile.user.email);
  if (refusal?.code === "member_limit_reached") return showFull(visit, guest);

  return showOffer(visit, guest, invitation);
}

function showOffer(visit: Visit, guest: Guest, invitation: ReceivedInvitation): Promise<Response> {
  const { locale, profile } = guest;
  const { mail, pages, roles } = messages[locale];
  const { organization, sender, email, role, message, expiresAt } = invitation;

  return renderCard(
    visit,
    {
      ...guest,
      picture: <Avatar name={organization.name} square />,
      title: pages.invitation.title(organization.name),
      text: introOf(locale, isTheApp(sender) ? null : displayName(sender), organization.name),
    },
    <>
      <Refusal />
      {message && (
        <blockquote class="quote" dir="auto">
          {message}
        </blockquote>
      )}
      <Facts
        of={[
          ...(hasAddress(sender) ? [[mail.invitedBy, sender.email] as [string, string]] : []),
          [mail.role, roles[role]],
          [mail.expires, formatMoment(expiresAt, locale)],
        ]}
      />
      {profile ? (
        <form method="post" class="stack">
          <Submit intent="accept" class="button primary">
            {pages.invitation.accept}
          </Submit>
          <Submit intent="decline" class="button">
            {pages.invitation.decline}
          </Submit>
        </form>
      ) : (
        <SendCode
          email={email}
          returnTo={here(visit.c)}
          locale={locale}
          label={pages.invitation.signIn}
        />
      )}
    </>,
  );
}

function showWrongAccount(
  visit: Visit,
  guest: Guest,
  { email }: ReceivedInvitation,
  signedInAs: string,
) {
  const { locale } = guest;
  const { wrongAccount, switchAccount } = messages[locale].pages;

  return renderOutcome(
    visit,
    {
      ...guest,
      icon: "alert",
      tone: "warn",
      title: wrongAccount.title,
      text: wrongAccount.text(email, signedInAs),
    },
    <SendCode email={email} returnTo={here(visit.c)} locale={locale} label={switchAccount} />,
  );
}

function showUsed(visit: Visit, guest: Guest): Promise<Response> {
  return showDeadEnd(
    visit,
    guest,
    "accepted",
    <a class="button primary" href={signInPath(here(visit.c), guest.locale)}>
      {messages[guest.locale].pages.signIn.verify}
    </a>,
  );
}

function showDeclined(visit: Visit, guest: Guest): Promise<Response> {
  return renderOutcome(visit, {
    ...guest,
    ...messages[guest.locale].pages.declined,
    icon: "check",
  });
}

async function accept({ c }: Visit): Promise<Response> {
  const invitation = await acceptInvitation(
    await asVisitor(c),
    { token: tokenIn(c) },
    { ifRepeated: "succeed" },
  );

  return c.redirect(landingFor(c, invitation) ?? here(c), 303);
}

async function decline({ c }: Visit): Promise<Response> {
  await declineInvitation(await asVisitor(c), { token: tokenIn(c) }, { ifRepeated: "succeed" });

  return c.redirect(here(c), 303);
}

function isSameAddress(first: string, second: string): boolean {
  return addressField.parse(first).key === addressField.parse(second).key;
}

export const invitationScreen: Screen = {
  path: "/invitations/:token",
  isPublic: true,
  show,
  actions: { accept, decline },
};
