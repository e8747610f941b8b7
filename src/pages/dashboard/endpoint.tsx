import { idField } from "../../core/values/fields.ts";
import { deleteWebhook } from "../../core/webhooks/delete.ts";
import { listDeliveries, replayDelivery, type WebhookDelivery } from "../../core/webhooks/log.ts";
import { getWebhook } from "../../core/webhooks/read.ts";
import { rotateWebhookSecret } from "../../core/webhooks/rotate-secret.ts";
import type { Webhook, WebhookChanges } from "../../core/webhooks/shape.ts";
import { updateWebhook } from "../../core/webhooks/update.ts";
import type { Exchange } from "../../http/env.ts";
import { parseFields, requestedPage } from "../form.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { Action, FormPanel, Submit } from "../ui/forms.tsx";
import { type Column, List, RowMenu } from "../ui/lists.tsx";
import { Banner, CopyPanel, Named, type Revealed, Status, When } from "../ui/parts.tsx";
import { EndpointFields, endpointIn } from "./webhooks.tsx";
import { basePath, loadWorkspace, renderWorkspace } from "./workspace.tsx";

const owner = "organization";

const idIn = (c: Exchange) => c.req.param("id") ?? "";

const columns: Column<WebhookDelivery>[] = [
  {
    heading: "Event",
    cell: ({ eventType, eventId }) => <Named name={eventType} detail={eventId} />,
  },
  { heading: "Status", cell: ({ status }) => <Status of={status} /> },
  { heading: "Tries", kind: "labelled", cell: ({ attempts }) => `${attempts.length}` },
  {
    heading: "Last answer",
    kind: "labelled",
    cell: ({ attempts }) => (
      <span class="clip">{attempts.at(-1)?.status ?? attempts.at(-1)?.error ?? "none yet"}</span>
    ),
  },
  { heading: "Created", cell: ({ createdAt }) => <When time={createdAt} /> },
];

async function show(visit: Visit, revealed?: Revealed): Promise<Response> {
  const { c } = visit;
  const request = requestedPage(c);

  const [workspace, [webhook, page]] = await loadWorkspace(c, (context) =>
    Promise.all([
      getWebhook(context, owner, idIn(c)),
      listDeliveries(context, owner, idIn(c), request),
    ]),
  );

  return renderWorkspace(
    visit,
    workspace,
    {
      title: "Deliveries",
      section: "Webhooks",
      description: webhook.url,
      buttons: <Controls {...webhook} />,
    },
    <>
      {revealed && <CopyPanel {...revealed} />}
      {webhook.failingSince !== null && (
        <Banner tone="bad">
          Every attempt has failed, the first of them <When time={webhook.failingSince} />. An
          endpoint is paused after five days of that.
        </Banner>
      )}
      {!webhook.enabled && (
        <Banner tone="warn">This endpoint is paused, and gets no events.</Banner>
      )}
      <List
        page={page}
        empty={{
          icon: "pulse",
          title: "No deliveries yet",
          advice: "Invite someone to see the first one here.",
        }}
        columns={columns}
        menu={({ id, eventType }) => (
          <RowMenu id={id} about={eventType}>
            <Action intent="replay" fields={{ id }}>
              Deliver again
            </Action>
          </RowMenu>
        )}
      />
      <FormPanel
        title="Endpoint"
        buttons={
          <Submit intent="save" class="button primary">
            Save
          </Submit>
        }
      >
        <EndpointFields webhook={webhook} />
      </FormPanel>
    </>,
  );
}

function Controls({ enabled }: Webhook) {
  return (
    <>
      <Action intent={enabled ? "pause" : "resume"} class="button">
        {enabled ? "Pause" : "Resume"}
      </Action>
      <Action intent="rotate" class="button" confirm="The present secret signs for one more day.">
        Rotate secret
      </Action>
      <Action intent="delete" class="button danger" confirm="Its deliveries are deleted with it.">
        Delete endpoint
      </Action>
    </>
  );
}

async function update(c: Exchange, changes: WebhookChanges): Promise<Response> {
  await updateWebhook(await inOrganization(c), owner, idIn(c), changes);

  return done(c, "saved");
}

export const endpointScreen: Screen = {
  path: "/webhooks/:id",
  show,

  actions: {
    save: ({ c, form }) => update(c, endpointIn(form)),
    pause: ({ c }) => update(c, { enabled: false }),
    resume: ({ c }) => update(c, { enabled: true }),

    async rotate(visit) {
      const { c } = visit;
      const { secret } = await rotateWebhookSecret(await inOrganization(c), owner, idIn(c));

      return show(visit, {
        label: "New signing secret",
        value: secret,
        advice: "Copy it now: it is never shown again.",
      });
    },

    async replay({ c, form }) {
      const { id } = parseFields(form, { id: idField("dlv") });

      await replayDelivery(await inOrganization(c), owner, idIn(c), id);

      return done(c, "replayed");
    },

    async delete({ c }) {
      await deleteWebhook(await inOrganization(c), owner, idIn(c));

      return done(c, "endpointDeleted", `${basePath(c)}/webhooks`);
    },
  },
};
