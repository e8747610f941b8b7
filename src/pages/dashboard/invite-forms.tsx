import { maxListRows } from "../../core/invitations/bulk/invite.ts";
import { type Role, rolesUpTo } from "../../core/roles/permissions.ts";
import {
  FormPanel,
  Input,
  languageOptions,
  roleOptions,
  Select,
  Submit,
  TextArea,
} from "../ui/forms.tsx";
import { sentenceCase } from "../ui/parts.tsx";
import type { Workspace } from "./workspace.tsx";

const roleMeanings: Record<Role, string> = {
  viewer: "Can look, but not change anything.",
  member: "Takes part, but manages nobody.",
  admin: "Also invites and manages people.",
  owner: "Can do everything, even delete the organization.",
};

const placeholder = "ana@example.com, ben@example.com";

function RoleSelect({ ownRole }: { ownRole: Role }) {
  return (
    <Select name="role" label="Role" initial="member" options={roleOptions(rolesUpTo(ownRole))} />
  );
}

function RoleMeanings({ ownRole }: { ownRole: Role }) {
  return (
    <dl class="role-meanings">
      {rolesUpTo(ownRole).map((role) => (
        <div>
          <dt>{sentenceCase(role)}</dt>
          <dd class="muted">{roleMeanings[role]}</dd>
        </div>
      ))}
    </dl>
  );
}

/** For another page to embed. The invite page takes it, and so shows any refusal or preview. */
export function QuickInvite({ base, organization, allows }: Workspace) {
  if (!allows("invitations:manage")) return null;

  return (
    <form method="post" action={`${base}/invite`} class="panel" aria-label="Invite by address">
      <div class="stack">
        <div class="quick-invite">
          <Input
            name="addresses"
            label="Invite by email address"
            placeholder={placeholder}
            inputmode="email"
            autocomplete="off"
            autocapitalize="off"
            required
          />
          <RoleSelect ownRole={organization.role} />
          <Submit intent="invite" class="button primary">
            Invite
          </Submit>
        </div>
        <RoleMeanings ownRole={organization.role} />
      </div>
    </form>
  );
}

export function InviteForm({ organization }: Workspace) {
  return (
    <FormPanel
      title="Who is joining?"
      description="A few addresses are invited at once. A longer list or a file is previewed first."
      enctype="multipart/form-data"
      buttons={
        <>
          <Submit intent="preview" class="button">
            Preview
          </Submit>
          <Submit intent="invite" class="button primary">
            Invite
          </Submit>
        </>
      }
    >
      <TextArea
        name="addresses"
        label="Email addresses"
        rows={5}
        placeholder={placeholder}
        hint={`One address, or up to ${maxListRows.toLocaleString("en")} pasted from a mail or a spreadsheet.`}
      />
      <Input
        name="file"
        type="file"
        label="Or a file"
        accept=".csv,.tsv,.txt,.xlsx,.vcf,text/csv,text/plain,text/vcard"
        hint="CSV, Excel (.xlsx) or vCard, up to 2 MB. Its own roles, languages and messages outrank those below."
      />
      <div class="fields">
        <RoleSelect ownRole={organization.role} />
        <Select
          name="locale"
          label="Language"
          options={[["", "The organization's"], ...languageOptions]}
        />
      </div>
      <RoleMeanings ownRole={organization.role} />
      <TextArea name="message" label="Message (optional)" rows={3} />
    </FormPanel>
  );
}
