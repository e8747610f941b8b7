import type { BulkResult, IssuedRow } from "../../core/invitations/bulk/results.ts";
import type { RowFields } from "../../csv/cells.ts";
import { Table } from "../ui/lists.tsx";
import { Badge, Banner, counted, Named, sentenceCase } from "../ui/parts.tsx";

const outcomes = {
  created: { tone: "good", planned: "Will be invited", final: "Invited" },
  refreshed: { tone: "info", planned: "Will be invited again", final: "Invited again" },
  skipped: { tone: "plain", planned: "Will be skipped", final: "Skipped" },
  failed: { tone: "bad", planned: "Cannot be invited", final: "Not invited" },
} as const;

export function goesAhead(result: BulkResult): result is IssuedRow {
  return !("error" in result);
}

interface OutcomesProps {
  rows: RowFields[];
  results: BulkResult[];
  isPreview?: boolean;
}

/** The rows that need attention come first. */
export function Outcomes({ rows, results, isPreview = false }: OutcomesProps) {
  const refused = results.filter((result) => !goesAhead(result));

  return (
    <>
      {refused.length > 0 && (
        <Banner tone="warn">
          {refused.length} of {counted(results.length, "row")} left out, for the reasons below.
        </Banner>
      )}
      <div class="panel">
        <Table
          items={[...refused, ...results.filter(goesAhead)]}
          columns={[
            {
              heading: "Address",
              cell: ({ email, row }) => (
                <Named name={email || "No address"} detail={`Row ${row}`} />
              ),
            },
            {
              heading: "Role",
              cell: ({ row }) => (
                <span class="clip">{sentenceCase(rows[row - 1]?.role ?? "")}</span>
              ),
            },
            {
              heading: "Outcome",
              kind: "prose",
              cell: (result) => <Outcome result={result} isPreview={isPreview} />,
            },
          ]}
        />
      </div>
    </>
  );
}

function Outcome({ result, isPreview }: { result: BulkResult; isPreview: boolean }) {
  const { tone, planned, final } = outcomes[result.outcome];

  return (
    <>
      <Badge tone={tone}>{isPreview ? planned : final}</Badge>
      {!goesAhead(result) && (
        <small class="muted">{result.error.fields[0]?.detail ?? result.error.message}</small>
      )}
    </>
  );
}
