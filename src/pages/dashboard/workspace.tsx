import type { Child } from "hono/jsx";
import type { CallerContext } from "../../core/batch/context.ts";
import { lacking } from "../../core/callers/access.ts";
import { type CurrentOrganization, getOrganization } from "../../core/organizations/read.ts";
import { can, type Permission } from "../../core/roles/permissions.ts";
import { getProfile, type Profile } from "../../core/users/profile.ts";
import type { Exchange } from "../../http/env.ts";
import { actingAsPath, dashboardOf } from "../navigation.ts";
import type { Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { type Heading, renderConsole, type Section } from "../ui/console-page.tsx";
import { Icon } from "../ui/icon.tsx";
import { sentenceCase } from "../ui/parts.tsx";

/** The organization that the address names, and who is looking at it. */
export interface Workspace {
  profile: Profile;
  organization: CurrentOrganization;
  isActingAs: boolean;

  /** The path that this dashboard's pages start with. */
  base: string;
  allows(permission: Permission): boolean;
}

const sections: (Section & { needs: Permission })[] = [
  { label: "Members", icon: "people", path: "", needs: "members:read" },
  { label: "Invitations", icon: "mail", path: "/invitations", needs: "invitations:read" },
  { label: "Invite links", icon: "link", path: "/links", needs: "links:manage" },
  { label: "API keys", icon: "key", path: "/keys", needs: "keys:manage" },
  { label: "Webhooks", icon: "pulse", path: "/webhooks", needs: "webhooks:manage" },
  { label: "Audit log", icon: "list", path: "/audit", needs: "events:read" },
  { label: "Settings", icon: "sliders", path: "/settings", needs: "organization:rename" },
];

export function basePath(c: Exchange): string {
  const { slug = "", actingAs } = c.req.param();

  return actingAs === undefined ? dashboardOf({ slug }) : actingAsPath({ id: actingAs });
}

export async function openWorkspace(context: CallerContext, c: Exchange): Promise<Workspace> {
  const [profile, organization] = await Promise.all([
    getProfile(context),
    getOrganization(context),
  ]);

  return {
    profile,
    organization,
    isActingAs: context.caller.actingAs,
    base: basePath(c),
    allows: (permission) => can(organization.role, permission),
  };
}

/** Reads a page's own data beside the workspace, so that the page waits for the database once. */
export async function loadWorkspace<Data>(
  c: Exchange,
  read: (context: CallerContext) => Promise<Data>,
): Promise<[Workspace, Data]> {
  const context = await inOrganization(c);
  const reading = read(context);

  return Promise.all([openWorkspace(context, c), reading]);
}

/** For a page that is only a form, and so reads nothing that the core could refuse. */
export function requirePermission({ allows }: Workspace, permission: Permission): void {
  if (!allows(permission)) throw lacking(permission);
}

export function renderWorkspace(
  visit: Visit,
  workspace: Workspace,
  heading: Heading,
  body: Child,
): Promise<Response> {
  const { profile, organization, isActingAs, base, allows } = workspace;
  const { id, name, role } = organization;

  const frame = {
    profile,
    place: { id, name, detail: isActingAs ? "Staff, as an owner" : sentenceCase(role) },
    sections: sections
      .filter(({ needs }) => allows(needs))
      .map((section) => ({ ...section, path: base + section.path })),
    banner: isActingAs && <ActingAsBanner name={name} />,
  };

  return renderConsole(visit, frame, heading, body);
}

function ActingAsBanner({ name }: { name: string }) {
  return (
    <aside class="acting" aria-label="Acting as">
      <Icon name="alert" />
      <span class="clip">
        Acting as <bdi>{name}</bdi>. All that you view or change is logged under your name.
      </span>
      <a href="/staff">Stop acting</a>
    </aside>
  );
}

export function InviteButton({ base }: Workspace) {
  return (
    <a class="button primary" href={`${base}/invite`}>
      <Icon name="plus" />
      Invite people
    </a>
  );
}
