import { z } from "zod";
import { resendInvitation } from "../../core/invitations/issue/resend.ts";
import { type InvitationFilter, listInvitations } from "../../core/invitations/list.ts";
import { invitationMetrics } from "../../core/invitations/metrics.ts";
import { revealInvitationToken } from "../../core/invitations/read.ts";
import { revokeInvitation } from "../../core/invitations/revoke.ts";
import type { Invitation } from "../../core/invitations/shape.ts";
import { invitationUrl } from "../../core/invitations/urls.ts";
import { type Role, rolesUpTo } from "../../core/roles/permissions.ts";
import { displayName } from "../../core/users/shape.ts";
import { idField, statusField } from "../../core/values/fields.ts";
import { exportHeaders, exportInvitations } from "../../csv/write.ts";
import type { Exchange } from "../../http/env.ts";
import { parseFields, requestedPage, requestedSearch } from "../form.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { Action } from "../ui/forms.tsx";
import { type Column, List, RowMenu, Search, StatusTabs } from "../ui/lists.tsx";
import { CopyPanel, Identity, type Revealed, Status, sentenceCase, When } from "../ui/parts.tsx";
import { QuickInvite } from "./invite-forms.tsx";
import { Activity, chartStart, Seats } from "./overview.tsx";
import { InviteButton, loadWorkspace, renderWorkspace } from "./workspace.tsx";

const tabField = z.enum([...statusField.options, "all"]);

type Tab = z.output<typeof tabField>;

const target = { id: idField("inv") };

function requestedTab(c: Exchange): Tab {
  return parseFields(c.req.query(), { status: tabField.default("pending") }).status;
}

function requestedFilter(c: Exchange): InvitationFilter {
  const tab = requestedTab(c);

  return { statuses: tab === "all" ? undefined : [tab], emailContains: requestedSearch(c) };
}

async function show(visit: Visit, revealed?: Revealed): Promise<Response> {
  const { c } = visit;
  const tab = requestedTab(c);
  const from = chartStart(c.var.context.now);

  const [workspace, [page, metrics]] = await loadWorkspace(c, (context) =>
    Promise.all([
      listInvitations(context, requestedFilter(c), requestedPage(c)),
      invitationMetrics(context, { from }),
    ]),
  );

  return renderWorkspace(
    visit,
    workspace,
    {
      title: "Invitations",
      description: "Who was invited, whether the mail arrived, and what they answered.",
      buttons: (
        <>
          <Action intent="export" class="button">
            Export CSV
          </Action>
          <InviteButton {...workspace} />
        </>
      ),
    },
    <>
      {revealed && <CopyPanel {...revealed} />}
      <QuickInvite {...workspace} />
      <div class="overview">
        <Seats organization={workspace.organization} />
        <Activity metrics={metrics} from={from} />
      </div>
      <div class="row spread">
        <StatusTabs statuses={tabField.options} chosen={tab} />
        <Search label="Part of an address" keep={{ status: tab }} />
      </div>
      <List
        page={page}
        empty={{ icon: "mail", ...emptyWords(tab, requestedSearch(c)) }}
        columns={columnsFor(tab, page.items)}
        menu={(invitation) => (
          <InvitationMenu invitation={invitation} ownRole={workspace.organization.role} />
        )}
      />
    </>,
  );
}

function emptyWords(tab: Tab, search: string | undefined) {
  if (search)
    return { title: "No invitation matches", advice: "Try a shorter search, or look under All." };

  if (tab !== "pending" && tab !== "all")
    return {
      title: `No ${tab} invitations`,
      advice: "Those that still wait for an answer are under Pending.",
    };

  return {
    title: tab === "all" ? "No invitations yet" : "No pending invitations",
    advice: "Choose Invite people to send one, paste a list or upload a file.",
  };
}

function columnsFor(tab: Tab, invitations: Invitation[]): Column<Invitation>[] {
  const ending: Column<Invitation> =
    tab === "all"
      ? { heading: "Status", cell: ({ status }) => <Status of={status} /> }
      : {
          heading: tab === "pending" ? "Expires" : sentenceCase(tab),
          kind: "labelled",
          cell: ({ finishedAt, expiresAt }) => <When time={finishedAt ?? expiresAt} />,
        };

  return [
    {
      heading: "Invitee",
      cell: ({ email, sender, createdAt }) => (
        <Identity
          name={email}
          detail={
            <>
              Invited <When time={createdAt} /> by {displayName(sender)}
            </>
          }
        />
      ),
    },
    { heading: "Role", cell: ({ role }) => sentenceCase(role) },
    {
      heading: "Mail",
      kind: invitations.some(({ delivery }) => delivery.reason) ? "prose" : undefined,
      cell: ({ delivery }) => <Status of={delivery.status} reason={delivery.reason} />,
    },
    ending,
  ];
}

function InvitationMenu({ invitation, ownRole }: { invitation: Invitation; ownRole: Role }) {
  const { id, email, role, status } = invitation;

  if (status === "accepted" || status === "revoked" || !rolesUpTo(ownRole).includes(role))
    return null;

  return (
    <RowMenu id={id} about={email}>
      <Action intent="resend" fields={{ id }}>
        Resend
      </Action>
      {status === "pending" && (
        <>
          <Action intent="reveal" fields={{ id }}>
            Copy link
          </Action>
          <hr />
          <Action
            intent="cancel"
            fields={{ id }}
            class="danger"
            confirm={`The link that ${email} has will stop working.`}
          >
            Cancel invitation
          </Action>
        </>
      )}
    </RowMenu>
  );
}

export const invitationsScreen: Screen = {
  path: "/invitations",
  show,

  actions: {
    async resend({ c, form }) {
      await resendInvitation(await inOrganization(c), parseFields(form, target).id);

      return done(c, "resent");
    },

    async cancel({ c, form }) {
      await revokeInvitation(await inOrganization(c), parseFields(form, target).id);

      return done(c, "cancelled");
    },

    async reveal(visit) {
      const context = await inOrganization(visit.c);
      const token = await revealInvitationToken(context, parseFields(visit.form, target).id);

      return show(visit, {
        label: "Invitation link",
        value: invitationUrl(context.settings, token),
        advice: "Pass it on in any way you like. Only the invited address can accept it.",
      });
    },

    async export({ c }) {
      const file = await exportInvitations(await inOrganization(c), requestedFilter(c));

      return c.body(file, 200, exportHeaders("invitations"));
    },
  },
};
