import { createApiKey } from "../../core/api-keys/create.ts";
import { listApiKeys } from "../../core/api-keys/list.ts";
import { revokeApiKey } from "../../core/api-keys/revoke.ts";
import { type ApiKey, isActive } from "../../core/api-keys/shape.ts";
import { type Role, rolesUpTo } from "../../core/roles/permissions.ts";
import { displayName } from "../../core/users/shape.ts";
import { daysField, idField, nameField, roleField } from "../../core/values/fields.ts";
import { day, maxExpiryDays } from "../../core/values/time.ts";
import { numeric, parseFields, requestedPage } from "../form.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { Action, FormPanel, Input, roleOptions, Select, Submit } from "../ui/forms.tsx";
import { List, RowMenu } from "../ui/lists.tsx";
import {
  Banner,
  CopyPanel,
  Named,
  type Revealed,
  Status,
  sentenceCase,
  When,
} from "../ui/parts.tsx";
import { loadWorkspace, renderWorkspace } from "./workspace.tsx";

async function show(visit: Visit, revealed?: Revealed): Promise<Response> {
  const { c } = visit;

  const [workspace, page] = await loadWorkspace(c, (context) =>
    listApiKeys(context, { includeRevoked: false }, requestedPage(c)),
  );

  const roles = rolesUpTo(workspace.organization.role);
  const mayRevoke = ({ role, creator }: ApiKey) =>
    roles.includes(role) || creator.id === workspace.profile.user.id;

  return renderWorkspace(
    visit,
    workspace,
    {
      title: "API keys",
      description: "A key acts as the person who made it, and never above its own role.",
    },
    <>
      {revealed && <CopyPanel {...revealed} />}
      {workspace.isActingAs ? (
        <Banner tone="plain">No key is made while acting as an organization.</Banner>
      ) : (
        <NewKey roles={roles} />
      )}
      <List
        page={page}
        empty={{
          icon: "key",
          title: "No API keys",
          advice: "Make one to invite people from your own backend.",
        }}
        columns={[
          {
            heading: "Name",
            cell: ({ name, creator }) => (
              <Named name={name} detail={`Made by ${displayName(creator)}`} />
            ),
          },
          { heading: "Key", cell: ({ prefix }) => <code class="muted">{prefix}…</code> },
          {
            heading: "Role",
            cell: ({ role, staff }) => sentenceCase(role) + (staff ? ", staff" : ""),
          },
          {
            heading: "Expires",
            kind: "labelled",
            cell: ({ expiresAt }) =>
              expiresAt ? <When time={expiresAt} /> : <span class="muted">never</span>,
          },
          {
            heading: "Status",
            cell: (key) => <Status of={isActive(key, c.var.context.now) ? "active" : "expired"} />,
          },
        ]}
        menu={(key) => mayRevoke(key) && <KeyMenu {...key} />}
      />
    </>,
  );
}

function NewKey({ roles }: { roles: Role[] }) {
  return (
    <FormPanel
      title="New key"
      buttons={
        <Submit intent="create" class="button primary">
          Create key
        </Submit>
      }
    >
      <div class="fields">
        <Input
          name="name"
          label="Name"
          placeholder="Production backend"
          autocomplete="off"
          required
        />
        <Select name="role" label="Role" initial="admin" options={roleOptions(roles)} />
        <Input
          name="days"
          label="Days until it expires"
          type="number"
          min={1}
          max={maxExpiryDays}
          placeholder="Never"
        />
      </div>
    </FormPanel>
  );
}

function KeyMenu({ id, name }: ApiKey) {
  return (
    <RowMenu id={id} about={name}>
      <Action
        intent="revoke"
        fields={{ id }}
        class="danger"
        confirm={`Every request with ${name} fails from now on.`}
      >
        Revoke key
      </Action>
    </RowMenu>
  );
}

export const keysScreen: Screen = {
  path: "/keys",
  show,

  actions: {
    async create({ c, form }) {
      const context = await inOrganization(c);

      const { days, ...key } = parseFields(form, {
        name: nameField,
        role: roleField,
        days: numeric(daysField).optional(),
      });

      const { secret } = await createApiKey(context, {
        ...key,
        expiresAt: days && context.now + days * day,
      });

      return show(
        { c, form: {} },
        { label: "Your new key", value: secret, advice: "Copy it now: it is never shown again." },
      );
    },

    async revoke({ c, form }) {
      await revokeApiKey(await inOrganization(c), parseFields(form, { id: idField("key") }).id);

      return done(c, "keyRevoked");
    },
  },
};
