import { z } from "zod";
import { maxBulkRows } from "../../core/invitations/bulk/invite.ts";
import type { BulkResult, IssuedRow } from "../../core/invitations/bulk/results.ts";
import type { RowFields } from "../../lists/list.ts";
import { Table } from "../ui/lists.tsx";
import { Badge, Banner, counted, Named, sentenceCase } from "../ui/parts.tsx";

const labels = {
  created: { tone: "good", planned: "Will be invited", final: "Invited" },
  refreshed: { tone: "info", planned: "Will be invited again", final: "Invited again" },
  skipped: { tone: "plain", planned: "Will be skipped", final: "Skipped" },
  failed: { tone: "bad", planned: "Cannot be invited", final: "Not invited" },
} as const;

export const maxShown = maxBulkRows;

/** A row's result, short enough for a form to carry. It has a reason when it was left out. */
export const outcomeSchema = z.object({
  row: z.int(),
  outcome: z.enum(["created", "refreshed", "skipped", "failed"]),
  reason: z.string().optional(),
});

type Outcome = z.output<typeof outcomeSchema>;

export function goesAhead(result: BulkResult): result is IssuedRow {
  return !("error" in result);
}

export function outcomeOf(result: BulkResult): Outcome {
  const { row, outcome } = result;
  if (goesAhead(result)) return { row, outcome };

  return { row, outcome, reason: result.error.fields[0]?.detail ?? result.error.message };
}

/** As many as a page shows, with the rows that need attention first. */
export function mostPressing(outcomes: Outcome[]): Outcome[] {
  const { failed = [], skipped = [] } = Object.groupBy(outcomes, ({ outcome }) => outcome);
  const going = outcomes.filter(({ reason }) => reason === undefined);

  return [...failed, ...skipped, ...going].slice(0, maxShown);
}

interface OutcomesProps {
  outcomes: Outcome[];
  rows: RowFields[];

  /** How many rows were left out, when `outcomes` does not have them all. */
  leftOut?: number;
  isPreview?: boolean;
}

export function Outcomes({ outcomes, rows, leftOut, isPreview = false }: OutcomesProps) {
  const shown = mostPressing(outcomes);
  const going = outcomes.filter(({ reason }) => reason === undefined).length;
  const refused = leftOut ?? outcomes.length - going;
  const fieldsOf = (row: number) => rows[row - 1];

  return (
    <>
      {refused > 0 && (
        <Banner tone="warn">
          {refused.toLocaleString("en")} of {counted(rows.length, "row")} left out, for the reasons
          below.
        </Banner>
      )}
      <div class="panel">
        <Table
          items={shown}
          columns={[
            {
              heading: "Address",
              cell: ({ row }) => (
                <Named
                  name={fieldsOf(row)?.email.slice(0, 254) || "No address"}
                  detail={`Row ${row}`}
                />
              ),
            },
            {
              heading: "Role",
              cell: ({ row }) => (
                <span class="clip">{sentenceCase(fieldsOf(row)?.role?.slice(0, 60) ?? "")}</span>
              ),
            },
            {
              heading: "Outcome",
              kind: "prose",
              cell: (outcome) => <OutcomeCell {...outcome} isPreview={isPreview} />,
            },
          ]}
        />
      </div>
      {refused + going > shown.length && (
        <p class="muted">Only the first {counted(shown.length, "row")} are shown.</p>
      )}
    </>
  );
}

function OutcomeCell({ outcome, reason, isPreview }: Outcome & { isPreview: boolean }) {
  const { tone, planned, final } = labels[outcome];

  return (
    <>
      <Badge tone={tone}>{isPreview ? planned : final}</Badge>
      {reason && <small class="muted">{reason}</small>}
    </>
  );
}
