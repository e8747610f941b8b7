import { createLink, linkRoleField } from "../../core/links/create.ts";
import { listLinks, revealLinkToken } from "../../core/links/list.ts";
import { revokeLink } from "../../core/links/revoke.ts";
import { type InviteLink, linkUrl } from "../../core/links/shape.ts";
import { displayName } from "../../core/users/shape.ts";
import { daysField, domainsField, idField, limitField } from "../../core/values/fields.ts";
import { day, maxExpiryDays } from "../../core/values/time.ts";
import { listed, numeric, parseFields, requestedPage } from "../form.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { Action, FormPanel, Input, roleOptions, Select, Submit } from "../ui/forms.tsx";
import { type Column, List, RowMenu } from "../ui/lists.tsx";
import { CopyPanel, Named, type Revealed, Status, sentenceCase, When } from "../ui/parts.tsx";
import { loadWorkspace, renderWorkspace } from "./workspace.tsx";

const target = { id: idField("lnk") };

const columns: Column<InviteLink>[] = [
  {
    heading: "Open to",
    cell: ({ allowedDomains, creator }) => (
      <Named
        name={allowedDomains.map((domain) => `@${domain}`).join(", ") || "Anyone with the link"}
        detail={`Made by ${displayName(creator)}`}
      />
    ),
  },
  { heading: "Role", cell: ({ role }) => sentenceCase(role) },
  {
    heading: "Uses",
    kind: "labelled",
    cell: ({ uses, maxUses }) => (maxUses === null ? `${uses}` : `${uses} of ${maxUses}`),
  },
  { heading: "Expires", kind: "labelled", cell: ({ expiresAt }) => <When time={expiresAt} /> },
  { heading: "Status", cell: ({ status }) => <Status of={status} /> },
];

async function show(visit: Visit, revealed?: Revealed): Promise<Response> {
  const { c } = visit;
  const [workspace, page] = await loadWorkspace(c, (context) =>
    listLinks(context, requestedPage(c)),
  );

  return renderWorkspace(
    visit,
    workspace,
    { title: "Invite links", description: "One link that many people can use to join." },
    <>
      {revealed && <CopyPanel {...revealed} />}
      <FormPanel
        title="New link"
        buttons={
          <Submit intent="create" class="button primary">
            Create link
          </Submit>
        }
      >
        <div class="fields">
          <Select
            name="role"
            label="Role"
            initial="member"
            options={roleOptions(linkRoleField.options)}
          />
          <Input
            name="days"
            label="Days until it expires"
            type="number"
            min={1}
            max={maxExpiryDays}
            initial={workspace.organization.defaultExpiryDays}
            required
          />
          <Input name="uses" label="Most uses" type="number" min={1} placeholder="No limit" />
          <Input
            name="domains"
            label="Only these domains"
            placeholder="Any domain"
            autocapitalize="none"
          />
        </div>
      </FormPanel>
      <List
        page={page}
        empty={{
          icon: "link",
          title: "No links yet",
          advice: "Create one above, and post it where your team will see it.",
        }}
        columns={columns}
        menu={(link) => (
          <LinkMenu link={link} isYours={link.creator.id === workspace.profile.user.id} />
        )}
      />
    </>,
  );
}

function LinkMenu({ link: { id, role, status }, isYours }: { link: InviteLink; isYours: boolean }) {
  if (status !== "active") return null;

  return (
    <RowMenu id={id} about={`the ${role} link`}>
      {isYours && (
        <Action intent="reveal" fields={{ id }}>
          Copy link
        </Action>
      )}
      <Action
        intent="revoke"
        fields={{ id }}
        class="danger"
        confirm="Nobody else can join by it. Those who have joined stay members."
      >
        Revoke link
      </Action>
    </RowMenu>
  );
}

function showLink({ c }: Visit, token: string): Promise<Response> {
  return show(
    { c, form: {} },
    {
      label: "Invite link",
      value: linkUrl(c.var.context.settings, token),
      advice: "Whoever has it can join, within its limits. Share it with care.",
    },
  );
}

export const linksScreen: Screen = {
  path: "/links",
  show,

  actions: {
    async create(visit) {
      const context = await inOrganization(visit.c);

      const { role, days, uses, domains } = parseFields(visit.form, {
        role: linkRoleField,
        days: numeric(daysField),
        uses: numeric(limitField.min(1)).optional(),
        domains: listed(domainsField),
      });

      const { token } = await createLink(context, {
        role,
        expiresAt: context.now + days * day,
        maxUses: uses,
        allowedDomains: domains,
      });

      return showLink(visit, token);
    },

    async reveal(visit) {
      const { id } = parseFields(visit.form, target);

      return showLink(visit, await revealLinkToken(await inOrganization(visit.c), id));
    },

    async revoke({ c, form }) {
      await revokeLink(await inOrganization(c), parseFields(form, target).id);

      return done(c, "linkRevoked");
    },
  },
};
