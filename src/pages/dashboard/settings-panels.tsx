import { planLimits } from "../../core/organizations/seats.ts";
import type { Organization } from "../../core/organizations/shape.ts";
import { planField } from "../../core/values/fields.ts";
import { maxExpiryDays } from "../../core/values/time.ts";
import {
  FormPanel,
  Input,
  languageOptions,
  type Options,
  Select,
  Submit,
  TextArea,
} from "../ui/forms.tsx";
import { counted, Facts, sentenceCase } from "../ui/parts.tsx";

const dayRange = { type: "number", min: 1, max: maxExpiryDays } as const;

const planOptions: Options = planField.options.map((plan) => {
  const { members } = planLimits[plan];

  return [
    plan,
    `${sentenceCase(plan)}: ${members === null ? "no limit" : counted(members, "seat")}`,
  ];
});

function Save({ intent, label }: { intent: string; label: string }) {
  return (
    <Submit intent={intent} class="button primary">
      {label}
    </Submit>
  );
}

export function GeneralPanel({ id, name, slug, plan }: Organization) {
  return (
    <FormPanel title="General" buttons={<Save intent="rename" label="Save name" />}>
      <Input name="name" label="Name" initial={name} required />
      <Facts
        of={[
          ["Slug", <code>{slug}</code>],
          ["ID", <code>{id}</code>],
          ["Plan", sentenceCase(plan)],
        ]}
      />
    </FormPanel>
  );
}

export function InvitationsPanel(organization: Organization) {
  return (
    <FormPanel
      title="Invitations"
      buttons={<Save intent="configure" label="Save invitation settings" />}
    >
      <div class="fields">
        <Select
          name="locale"
          label="Language"
          initial={organization.locale}
          options={languageOptions}
        />
        <Input
          name="defaultExpiryDays"
          label="Days until they expire"
          initial={organization.defaultExpiryDays}
          required
          {...dayRange}
        />
        <Input
          name="reminderIntervalDays"
          label="Days between reminders"
          initial={organization.reminderIntervalDays}
          placeholder="No reminders"
          {...dayRange}
        />
        <Input
          name="maxReminders"
          label="Most reminders"
          initial={organization.maxReminders}
          type="number"
          min={1}
          required
        />
      </div>
      <Input
        name="allowedDomains"
        label="Allowed domains"
        initial={organization.allowedDomains.join(", ")}
        placeholder="Any domain"
        hint="Only addresses at these domains can be invited or join by a link."
      />
      <Input
        name="mailSubject"
        label="Mail subject"
        initial={organization.mailSubject}
        placeholder="{inviterName} invited you to join {organizationName}"
      />
      <TextArea
        name="mailIntro"
        label="Opening text"
        rows={3}
        initial={organization.mailIntro}
        hint="Both may hold {organizationName}, {inviterName}, {role} and {invitationUrl}. Leave them blank for the standard words in the invitee's language."
      />
    </FormPanel>
  );
}

export function PlanPanel({ plan, maxMembersOverride, maxPendingOverride }: Organization) {
  const override = { type: "number", min: 0, placeholder: "As in the plan" } as const;

  return (
    <FormPanel
      title="Plan and limits"
      description="Only staff see this."
      buttons={<Save intent="set-plan" label="Save plan" />}
    >
      <div class="fields">
        <Select name="plan" label="Plan" initial={plan} options={planOptions} />
        <Input name="maxMembersOverride" label="Seats" initial={maxMembersOverride} {...override} />
        <Input
          name="maxPendingOverride"
          label="Pending invitations"
          initial={maxPendingOverride}
          {...override}
        />
      </div>
    </FormPanel>
  );
}

export function DeletionPanel({ slug }: Organization) {
  return (
    <FormPanel
      title="Delete this organization"
      description="Its members lose access, and its keys, links and invitations stop working. This cannot be undone."
      buttons={
        <Submit intent="delete" class="button danger">
          Delete organization
        </Submit>
      }
    >
      <Input
        name="slug"
        label={`Type ${slug} to confirm`}
        autocomplete="off"
        autocapitalize="none"
        required
      />
    </FormPanel>
  );
}
