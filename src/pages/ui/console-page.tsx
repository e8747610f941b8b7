import type { Child } from "hono/jsx";
import type { Profile } from "../../core/users/profile.ts";
import { dashboardOf } from "../navigation.ts";
import { takeNotice } from "../notices.ts";
import { render, useVisit } from "../render.tsx";
import type { Visit } from "../screen.ts";
import { Refusal, Submit } from "./forms.tsx";
import { Icon, type IconName } from "./icon.tsx";
import { Banner, Identity, Person } from "./parts.tsx";

export interface Section {
  label: string;
  icon: IconName;
  path: string;
}

/** What surrounds every page of a dashboard, or of the staff console. */
export interface Frame {
  profile: Profile;
  place: { id?: string; name: string; detail: string };
  sections: Section[];
  banner?: Child;
}

export interface Heading {
  title: string;
  description?: string;

  /** The label of the section that the page is in, where that is not its title. */
  section?: string;
  buttons?: Child;
}

export function renderConsole(
  visit: Visit,
  frame: Frame,
  { title, description, section = title, buttons }: Heading,
  body: Child,
): Promise<Response> {
  const notice = takeNotice(visit.c);

  return render(
    visit,
    { title: `${title} · ${frame.place.name}` },
    <>
      <a class="skip button" href="#content">
        Skip to content
      </a>
      {frame.banner}

      <div class="console">
        <header class="sidebar">
          <Switcher {...frame} />
          <nav aria-label="Sections">
            {frame.sections.map(({ label, icon, path }) => (
              <a href={path} aria-current={label === section ? "page" : undefined}>
                <Icon name={icon} />
                {label}
              </a>
            ))}
          </nav>
          <AccountMenu {...frame} />
        </header>

        <main id="content" class="stack">
          <header class="row spread">
            <div>
              <h1>{title}</h1>
              {description && <p class="muted">{description}</p>}
            </div>
            {buttons && <div class="row">{buttons}</div>}
          </header>
          {notice && <Banner tone="good">{notice}</Banner>}
          <Refusal />
          {body}
        </main>
      </div>

      <Confirmation />
    </>,
  );
}

function Switcher({ profile, place }: Frame) {
  return (
    <div>
      <button type="button" class="switch" popovertarget="organizations">
        <span class="unseen">Switch organization:</span>
        <Identity name={place.name} detail={place.detail} square />
        <Icon name="chevrons" />
      </button>

      <div id="organizations" class="menu" popover="auto">
        {profile.organizations.map((organization) => (
          <a
            href={dashboardOf(organization)}
            aria-current={organization.id === place.id ? "true" : undefined}
          >
            <span class="clip">{organization.name}</span>
            {organization.id === place.id && <Icon name="check" />}
          </a>
        ))}
        {profile.organizations.length > 0 && <hr />}
        <a href="/invitations">
          <Icon name="mail" />
          Your invitations
        </a>
        {profile.mayCreateOrganizations && (
          <a href="/new-organization">
            <Icon name="plus" />
            New organization
          </a>
        )}
        {profile.isStaff && (
          <a href="/staff">
            <Icon name="building" />
            Staff console
          </a>
        )}
      </div>
    </div>
  );
}

function AccountMenu({ profile }: Frame) {
  const { mailboxPath } = useVisit().c.var;

  return (
    <div>
      <button type="button" class="switch" popovertarget="account">
        <span class="unseen">Account:</span>
        <Person user={profile.user} />
        <Icon name="chevrons" />
      </button>

      <div id="account" class="menu" popover="auto">
        <a href="/account">Your profile</a>
        <a href="/docs">API reference</a>
        {mailboxPath && <a href={mailboxPath}>Local mailbox</a>}
        <hr />
        <form method="post" action="/sign-out">
          <Submit intent="sign-out">Sign out</Submit>
        </form>
      </div>
    </div>
  );
}

/** The script fills it in from the button that was pressed. */
function Confirmation() {
  return (
    <dialog id="confirmation" aria-labelledby="question" aria-describedby="consequence">
      <form method="dialog" class="stack">
        <h2 id="question">Are you sure?</h2>
        <p id="consequence" class="muted" />
        <div class="row">
          <button type="submit" class="button">
            Go back
          </button>
          <button type="submit" class="button danger" value="yes">
            Confirm
          </button>
        </div>
      </form>
    </dialog>
  );
}
