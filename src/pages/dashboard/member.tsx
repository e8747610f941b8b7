import { getMember } from "../../core/members/read.ts";
import { updateMember } from "../../core/members/update.ts";
import { displayName } from "../../core/users/shape.ts";
import { idField } from "../../core/values/fields.ts";
import type { Exchange } from "../../http/env.ts";
import { parseFields } from "../form.ts";
import { done } from "../notices.ts";
import type { Screen, Visit } from "../screen.ts";
import { inOrganization } from "../session.ts";
import { FormPanel, Hidden, Save } from "../ui/forms.tsx";
import { CustomRoleChoices, extrasIn, TeamChoices } from "./extras.tsx";
import { basePath, loadWorkspace, renderWorkspace, requirePermission } from "./workspace.tsx";

const memberIn = (c: Exchange) => parseFields(c.req.param(), { id: idField("usr") }).id;

async function show(visit: Visit): Promise<Response> {
  const { c } = visit;
  const [workspace, member] = await loadWorkspace(c, (context) => getMember(context, memberIn(c)));
  const { words, base, allows } = workspace;

  requirePermission(workspace, "members:manage");

  return renderWorkspace(
    visit,
    workspace,
    {
      title: displayName(member.user),
      description: words.roles[member.role],
      parent: { label: words.members.title, path: base },
    },
    <FormPanel title={words.customRoles.assign} buttons={<Save />}>
      <CustomRoleChoices held={member.customRoles.map(({ key }) => key)} />
      {allows("teams:manage") && (
        <>
          <Hidden fields={{ teams: "" }} />
          <TeamChoices held={member.teams} />
        </>
      )}
    </FormPanel>,
  );
}

export const memberScreen: Screen = {
  path: "/members/:id",
  show,

  actions: {
    async save({ c, form }) {
      const { customRoles = [], teams = [] } = extrasIn(form);

      // The hidden field tells a form with no team ticked from one that offered none.
      const changes = { customRoles, teams: "teams" in form ? teams : undefined };

      await updateMember(await inOrganization(c), memberIn(c), changes);

      return done(c, "saved", basePath(c));
    },
  },
};
