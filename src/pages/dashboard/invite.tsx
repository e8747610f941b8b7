import { inviteInBulk, maxBulkBytes, maxBulkRows } from "../../core/invitations/bulk/invite.ts";
import { rolesUpTo } from "../../core/roles/permissions.ts";
import { hasCode, invalidField } from "../../core/values/errors.ts";
import { localeField, messageField, roleField } from "../../core/values/fields.ts";
import type { RowFields } from "../../csv/cells.ts";
import { decodeFile } from "../../csv/decode.ts";
import { readInvitationFile } from "../../csv/read.ts";
import { maxJsonBytes } from "../../http/body.ts";
import { type Form, parseFields } from "../form.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import {
  FormPanel,
  Hidden,
  Input,
  languageOptions,
  roleOptions,
  Select,
  Submit,
  TextArea,
} from "../ui/forms.tsx";
import { counted } from "../ui/parts.tsx";
import { goesAhead, Outcomes } from "./invite-outcomes.tsx";
import { seatSummary } from "./overview.tsx";
import {
  basePath,
  loadWorkspace,
  openWorkspace,
  renderWorkspace,
  requirePermission,
} from "./workspace.tsx";

const section = "Invitations";

async function show(visit: Visit): Promise<Response> {
  const workspace = await openWorkspace(await inOrganization(visit.c), visit.c);
  const { organization } = workspace;

  requirePermission(workspace, "invitations:manage");

  return renderWorkspace(
    visit,
    workspace,
    {
      title: "Invite people",
      section,
      description: `${seatSummary(organization)}. An invitation lasts ${counted(organization.defaultExpiryDays, "day")}.`,
    },
    <FormPanel
      title="Who is joining?"
      description="You will see a preview before anything is sent."
      enctype="multipart/form-data"
      buttons={
        <Submit intent="preview" class="button primary">
          Preview
        </Submit>
      }
    >
      <TextArea
        name="addresses"
        label="Email addresses"
        rows={5}
        placeholder="ana@example.com, ben@example.com"
        hint={`One address, or up to ${maxBulkRows.toLocaleString("en")} pasted from a mail or a spreadsheet.`}
      />
      <Input
        name="file"
        type="file"
        label="Or a CSV file"
        accept=".csv,.tsv,.txt,text/csv,text/plain"
        hint="With a column named Email. Columns named Role, Message and Locale outrank the choices below."
      />
      <div class="fields">
        <Select
          name="role"
          label="Role"
          initial="member"
          options={roleOptions(rolesUpTo(organization.role))}
        />
        <Select
          name="locale"
          label="Language"
          options={[["", "The organization's"], ...languageOptions]}
        />
      </div>
      <TextArea name="message" label="Message (optional)" rows={3} />
    </FormPanel>,
  );
}

function rowsIn(form: Form): RowFields[] {
  const { role, locale, message } = parseFields(form, {
    role: roleField.default("member"),
    locale: localeField.optional(),
    message: messageField.optional(),
  });

  const rows = blaming("addresses", () =>
    readInvitationFile(new TextEncoder().encode(form.addresses)),
  );

  return rows.map((row) => ({
    email: row.email,
    role: row.role ?? role,
    locale: row.locale ?? locale,
    message: row.message ?? message,
  }));
}

/** A file becomes the form's text, which a browser can send again and the admin can mend. */
async function takeInFile({ c, form }: Visit): Promise<void> {
  const { file } = await c.req.parseBody();
  if (!(file instanceof File) || file.size === 0) return;

  if (form.addresses?.trim())
    throw invalidField("file", "Give either addresses or a file, not both.");

  const bytes = new Uint8Array(await file.arrayBuffer());

  form.addresses = blaming("file", () => decodeFile(bytes));
}

function blaming<T>(field: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw hasCode(error, "invalid_request") ? invalidField(field, error.message) : error;
  }
}

async function preview(visit: Visit): Promise<Response> {
  await takeInFile(visit);

  const rows = rowsIn(visit.form);
  const { addresses = "", role = "", locale = "", message = "" } = visit.form;

  const [workspace, results] = await loadWorkspace(visit.c, (context) =>
    inviteInBulk(context, rows, { dryRun: true }),
  );

  const going = results.filter(goesAhead).length;

  const buttons = (
    <form method="post" enctype="multipart/form-data" class="row">
      <Hidden fields={{ addresses, role, locale, message }} />
      <Submit intent="edit" class="button">
        Edit
      </Submit>
      {going > 0 && (
        <Submit intent="send" class="button primary">
          Send {counted(going, "invitation")}
        </Submit>
      )}
    </form>
  );

  return renderWorkspace(
    visit,
    workspace,
    { title: "Preview", section, description: "Nothing has been sent yet.", buttons },
    <Outcomes rows={rows} results={results} isPreview />,
  );
}

async function send(visit: Visit): Promise<Response> {
  const { c, form } = visit;
  const rows = rowsIn(form);
  const context = await inOrganization(c);
  const results = await inviteInBulk(context, rows, {});
  const list = `${basePath(c)}/invitations`;

  if (results.every(goesAhead)) return done(c, rows.length === 1 ? "invited" : "invitedMany", list);

  return renderWorkspace(
    visit,
    await openWorkspace(context, c),
    {
      title: `${counted(results.filter(goesAhead).length, "invitation")} sent`,
      section,
      buttons: (
        <a class="button primary" href={list}>
          Go to invitations
        </a>
      ),
    },
    <Outcomes rows={rows} results={results} />,
  );
}

export const inviteScreen: Screen = {
  path: "/invite",
  largeBody: { maxBytes: maxBulkBytes + maxJsonBytes, needs: "invitations:manage" },
  show,
  actions: { preview, edit: show, send },
};
