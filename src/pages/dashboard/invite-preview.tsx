import type { Child } from "hono/jsx";
import { maxBulkRows } from "../../core/invitations/bulk/invite.ts";
import type { BulkResult } from "../../core/invitations/bulk/results.ts";
import type { List } from "../../lists/list.ts";
import type { ChoiceNeeded } from "../../lists/refusals.ts";
import type { Form } from "../form.ts";
import type { Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { FormPanel, Hidden, Submit } from "../ui/forms.tsx";
import { counted } from "../ui/parts.tsx";
import { ColumnPickers } from "./invite-columns.tsx";
import { carriedIn, choicesIn } from "./invite-list.ts";
import { goesAhead, Outcomes, outcomeOf } from "./invite-outcomes.tsx";
import { openWorkspace, renderWorkspace } from "./workspace.tsx";

const pickedIn = (form: Form) => Object.values(choicesIn(form)).join();

/** True when a picker was changed after the preview that the form comes from. */
export function differsFromPreview(form: Form): boolean {
  return form.previewed !== undefined && form.previewed !== pickedIn(form);
}

export function renderPreview(visit: Visit, list: List, results: BulkResult[]): Promise<Response> {
  const { form } = visit;
  const going = results.filter(goesAhead).length;
  const parts = Math.ceil(results.length / maxBulkRows);
  const hasColumns = list.available.length > 1;

  const buttons = (
    <>
      <EditButton />
      {hasColumns && (
        <Submit intent="preview" class="button">
          Use these columns
        </Submit>
      )}
      {going > 0 && (
        <Submit intent="send" class="button primary">
          Send {counted(going, "invitation")}
        </Submit>
      )}
    </>
  );

  return renderStep(
    visit,
    "Preview",
    <>
      <FormPanel
        title={`${counted(results.length, "row")} found`}
        description={parts > 1 ? `They will be sent in ${parts} parts.` : undefined}
        enctype="multipart/form-data"
        buttons={buttons}
      >
        <Hidden fields={{ ...carriedIn(form), previewed: pickedIn(form) }} />
        {hasColumns && <ColumnPickers available={list.available} chosen={list.columns} />}
      </FormPanel>
      <Outcomes outcomes={results.map(outcomeOf)} rows={list.rows} isPreview />
    </>,
  );
}

export function askForColumns(visit: Visit, refusal: ChoiceNeeded): Promise<Response> {
  visit.c.status(400);

  return renderStep(
    { ...visit, refusal },
    "Choose the columns",
    <FormPanel
      title="How should this list be read?"
      enctype="multipart/form-data"
      buttons={
        <>
          <EditButton />
          <Submit intent="preview" class="button primary">
            Use these columns
          </Submit>
        </>
      }
    >
      <Hidden fields={carriedIn(visit.form)} />
      <ColumnPickers available={refusal.available} />
    </FormPanel>,
  );
}

async function renderStep(visit: Visit, title: string, body: Child): Promise<Response> {
  const workspace = await openWorkspace(await inOrganization(visit.c), visit.c);
  const heading = { title, section: "Invitations", description: "Nothing has been sent yet." };

  return renderWorkspace(visit, workspace, heading, body);
}

function EditButton() {
  return (
    <Submit intent="edit" class="button">
      Edit
    </Submit>
  );
}
