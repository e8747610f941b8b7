import { z } from "zod";
import { listEvents } from "../../core/audit/list.ts";
import { eventTypes } from "../../core/audit/types.ts";
import { parseFields, requestedPage } from "../form.ts";
import type { Screen, Visit } from "../screen.ts";
import { EventList, eventLabel } from "../ui/events.tsx";
import { OptionList, type Options } from "../ui/forms.tsx";
import { loadWorkspace, renderWorkspace } from "./workspace.tsx";

const typeOptions: Options = eventTypes.toSorted().map((type) => [type, eventLabel(type)]);

async function show(visit: Visit): Promise<Response> {
  const { c } = visit;
  const filter = parseFields(c.req.query(), { type: z.enum(eventTypes).optional() });

  const [workspace, page] = await loadWorkspace(c, (context) =>
    listEvents(context, filter, requestedPage(c)),
  );

  return renderWorkspace(
    visit,
    workspace,
    { title: "Audit log", description: "Who did what, newest first." },
    <>
      <div class="row">
        <form class="search">
          <select name="type" aria-label="Kind of event">
            <OptionList options={[["", "All events"], ...typeOptions]} chosen={filter.type} />
          </select>
          <button type="submit" class="button">
            Filter
          </button>
        </form>
      </div>
      <EventList page={page} />
    </>,
  );
}

export const auditScreen: Screen = { path: "/audit", show };
