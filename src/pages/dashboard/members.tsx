import { listMembers } from "../../core/members/list.ts";
import { removeMember } from "../../core/members/remove.ts";
import type { Member } from "../../core/members/shape.ts";
import { transferOwnership } from "../../core/members/transfer.ts";
import { changeRole } from "../../core/members/update.ts";
import { rolesUpTo } from "../../core/roles/permissions.ts";
import { displayName } from "../../core/users/shape.ts";
import { idField, roleField } from "../../core/values/fields.ts";
import { parseFields, requestedPage, requestedSearch } from "../form.ts";
import { home } from "../navigation.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { Action } from "../ui/forms.tsx";
import { List, RowMenu, Search } from "../ui/lists.tsx";
import { Badge, counted, Person, sentenceCase, When } from "../ui/parts.tsx";
import { seatSummary } from "./overview.tsx";
import { InviteButton, loadWorkspace, renderWorkspace, type Workspace } from "./workspace.tsx";

const target = { id: idField("usr") };

async function show(visit: Visit): Promise<Response> {
  const { c } = visit;

  const [workspace, page] = await loadWorkspace(c, (context) =>
    listMembers(context, { search: requestedSearch(c) }, requestedPage(c)),
  );

  const { organization, profile, allows } = workspace;

  return renderWorkspace(
    visit,
    workspace,
    {
      title: "Members",
      description: `${counted(organization.memberCount, "member")} · ${seatSummary(organization)}`,
      buttons: allows("invitations:manage") && <InviteButton {...workspace} />,
    },
    <>
      <div class="row">
        <Search label="Name or address" />
      </div>
      <List
        page={page}
        empty={{
          icon: "people",
          title: "No member matches",
          advice: "Try a shorter part of their name or address.",
        }}
        columns={[
          {
            heading: "Member",
            cell: ({ user }) => <Person user={user} isYou={user.id === profile.user.id} />,
          },
          {
            heading: "Role",
            cell: ({ role }) => (
              <Badge tone={role === "owner" ? "info" : "plain"}>{sentenceCase(role)}</Badge>
            ),
          },
          { heading: "Joined", kind: "labelled", cell: ({ joinedAt }) => <When time={joinedAt} /> },
        ]}
        menu={(member) => <MemberMenu member={member} workspace={workspace} />}
      />
    </>,
  );
}

function MemberMenu({ member, workspace }: { member: Member; workspace: Workspace }) {
  const { organization, profile, allows } = workspace;
  const { id } = member.user;
  const name = displayName(member.user);
  const isYou = id === profile.user.id;

  const grantable = rolesUpTo(organization.role);
  const isManaged = allows("members:manage") && grantable.includes(member.role);
  const otherRoles = isManaged ? grantable.filter((role) => role !== member.role) : [];

  if (!isManaged && !isYou) return null;

  const warningFor = (role: string) => {
    if (isYou) return "You will not be able to take your present role back yourself.";

    return role === "owner" ? `${name} will have full control, even to remove you.` : undefined;
  };

  return (
    <RowMenu id={id} about={name}>
      {otherRoles.toReversed().map((role) => (
        <Action intent="change-role" fields={{ id, role }} confirm={warningFor(role)}>
          Make {role}
        </Action>
      ))}
      {isManaged && <hr />}
      {allows("organization:transfer") && !isYou && (
        <Action
          intent="transfer"
          fields={{ id }}
          confirm={`${name} becomes an owner, and ${workspace.isActingAs ? "every other owner becomes" : "you become"} an admin.`}
        >
          Transfer ownership
        </Action>
      )}
      {isYou ? (
        <Action
          intent="leave"
          fields={{ id }}
          class="danger"
          confirm="You lose access at once, and need a new invitation to come back."
        >
          Leave organization
        </Action>
      ) : (
        <Action
          intent="remove"
          fields={{ id }}
          class="danger"
          confirm={`${name} loses access at once. Their API keys, links and pending invitations are revoked.`}
        >
          Remove member
        </Action>
      )}
    </RowMenu>
  );
}

export const membersScreen: Screen = {
  path: "",
  show,

  actions: {
    async "change-role"({ c, form }) {
      const { id, role } = parseFields(form, { ...target, role: roleField });

      await changeRole(await inOrganization(c), id, role);

      return done(c, "roleChanged");
    },

    async transfer({ c, form }) {
      await transferOwnership(await inOrganization(c), parseFields(form, target).id);

      return done(c, "transferred");
    },

    async remove({ c, form }) {
      await removeMember(await inOrganization(c), parseFields(form, target).id);

      return done(c, "removed");
    },

    async leave({ c, form }) {
      await removeMember(await inOrganization(c), parseFields(form, target).id);

      return c.redirect(home, 303);
    },
  },
};
