import { z } from "zod";
import { webhookEventTypes } from "../../core/audit/types.ts";
import { textField, urlField } from "../../core/values/fields.ts";
import { createWebhook } from "../../core/webhooks/create.ts";
import { listWebhooks } from "../../core/webhooks/read.ts";
import type { Webhook } from "../../core/webhooks/shape.ts";
import { type Form, listed, parseFields, requestedPage } from "../form.ts";
import { useVisit } from "../render.tsx";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { FormPanel, Input, Submit } from "../ui/forms.tsx";
import { List } from "../ui/lists.tsx";
import { CopyPanel, counted, Named, type Revealed, Status } from "../ui/parts.tsx";
import { loadWorkspace, renderWorkspace } from "./workspace.tsx";

async function show(visit: Visit, revealed?: Revealed): Promise<Response> {
  const { c } = visit;

  const [workspace, page] = await loadWorkspace(c, (context) =>
    listWebhooks(context, "organization", requestedPage(c)),
  );

  return renderWorkspace(
    visit,
    workspace,
    {
      title: "Webhooks",
      description: "Signed requests to your backend when invitations or members change.",
    },
    <>
      {revealed && <CopyPanel {...revealed} />}
      <List
        page={page}
        empty={{
          icon: "pulse",
          title: "No endpoints",
          advice: "Add one below to hear when someone joins or leaves.",
        }}
        columns={[
          {
            heading: "Endpoint",
            cell: ({ url, description }) => <Named name={url} detail={description} />,
          },
          {
            heading: "Events",
            cell: ({ eventTypes }) =>
              eventTypes.length === 0 ? "All events" : counted(eventTypes.length, "event"),
          },
          {
            heading: "Status",
            cell: (webhook) => <Status of={stateOf(webhook)} />,
          },
          {
            heading: "Details",
            cell: ({ id }) => (
              <a href={`${workspace.base}/webhooks/${id}`}>Deliveries and settings</a>
            ),
          },
        ]}
      />
      <FormPanel
        title="New endpoint"
        buttons={
          <Submit intent="create" class="button primary">
            Add endpoint
          </Submit>
        }
      >
        <EndpointFields />
      </FormPanel>
    </>,
  );
}

function stateOf({ enabled, failingSince }: Webhook): string {
  if (failingSince === null) return enabled ? "active" : "paused";

  return enabled ? "failing" : "disabled";
}

export function EndpointFields({ webhook }: { webhook?: Webhook }) {
  const { form } = useVisit();
  const wasSubmitted = form.url !== undefined;
  const ticked = wasSubmitted ? form.events?.split("\n") : webhook?.eventTypes;

  return (
    <>
      <div class="fields">
        <Input
          name="url"
          label="URL"
          type="url"
          initial={webhook?.url}
          placeholder="https://app.example.com/hooks"
          required
        />
        <Input name="description" label="Description (optional)" initial={webhook?.description} />
      </div>
      <fieldset>
        <legend>Events</legend>
        <small class="muted">With none ticked, it gets them all.</small>
        <div class="choices">
          {webhookEventTypes.map((type) => (
            <label>
              <input type="checkbox" name="events" value={type} checked={ticked?.includes(type)} />
              <code>{type}</code>
            </label>
          ))}
        </div>
      </fieldset>
    </>
  );
}

export function endpointIn(form: Form) {
  const { url, description, events } = parseFields(form, {
    url: urlField,
    description: textField.trim().max(255).optional(),
    events: listed(z.array(z.string().pipe(z.enum(webhookEventTypes)))),
  });

  return { url, description: description ?? null, eventTypes: [...new Set(events)] };
}

export const webhooksScreen: Screen = {
  path: "/webhooks",
  show,

  actions: {
    async create({ c, form }) {
      const { secret } = await createWebhook(
        await inOrganization(c),
        "organization",
        endpointIn(form),
      );

      return show(
        { c, form: {} },
        { label: "Signing secret", value: secret, advice: "Copy it now: it is never shown again." },
      );
    },
  },
};
