import type { AuditEvent } from "../../core/audit/list.ts";
import type { Page } from "../../core/batch/paging.ts";
import { displayName } from "../../core/users/shape.ts";
import { List } from "./lists.tsx";
import { Badge, Named, sentenceCase, When } from "./parts.tsx";

export function eventLabel(type: string): string {
  return sentenceCase(type).replace(/^Api/, "API");
}

export function EventList({ page }: { page: Page<AuditEvent> }) {
  return (
    <List
      page={page}
      empty={{ icon: "list", title: "No events", advice: "They are listed here as they happen." }}
      columns={[
        {
          heading: "Event",
          cell: ({ type, data }) => <Named name={eventLabel(type)} detail={summaryOf(data)} />,
        },
        { heading: "By", cell: (event) => <Actor {...event} /> },
        { heading: "When", cell: ({ createdAt }) => <When time={createdAt} /> },
      ]}
    />
  );
}

function Actor({ actor, actorKeyId, actingAs }: AuditEvent) {
  const name = actor ? displayName(actor) : "The system";

  return (
    <span class="identity">
      <span class="clip" title={actor?.email}>
        {name}
      </span>
      {actingAs && <Badge tone="warn">Staff</Badge>}
      {actorKeyId && <Badge>API key</Badge>}
    </span>
  );
}

function summaryOf(data: AuditEvent["data"]): string {
  const { email, name, role, previous_role: previous, reason, access, changes } = data;

  const parts = [
    email,
    name,
    previous ? `${previous} → ${role}` : role,
    typeof reason === "string" && reason.replaceAll("_", " "),
    access,
    Object.keys(changes ?? {})
      .map(sentenceCase)
      .join(", "),
  ];

  return parts.filter(Boolean).join(" · ");
}
