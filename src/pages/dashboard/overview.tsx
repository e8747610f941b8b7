import type { Metrics } from "../../core/invitations/metrics.ts";
import type { CurrentOrganization } from "../../core/organizations/read.ts";
import { day, formatTime } from "../../core/values/time.ts";
import { counted, sentenceCase } from "../ui/parts.tsx";

const chartDays = 30;

/** The start of the first UTC day on the chart. */
export function chartStart(now: number): number {
  return (Math.floor(now / day) - chartDays + 1) * day;
}

export function seatSummary({
  memberCount,
  pendingCount,
  maxMembers,
}: CurrentOrganization): string {
  const used = memberCount + pendingCount;

  return maxMembers === null
    ? `${counted(used, "seat")} used, with no limit`
    : `${used} of ${counted(maxMembers, "seat")} used`;
}

export function Seats({ organization }: { organization: CurrentOrganization }) {
  const { memberCount, pendingCount, maxMembers, maxPending, plan } = organization;
  const used = memberCount + pendingCount;
  const share = (count: number) => `${(100 * count) / Math.max(maxMembers ?? 0, used, 1)}%`;

  return (
    <section class="panel">
      <div class="stack">
        <h2>Seats used · {sentenceCase(plan)} plan</h2>
        <p class="figure">
          {used} <small class="muted">of {maxMembers ?? "unlimited"}</small>
        </p>
        {maxMembers !== null && (
          <svg class="meter" aria-hidden="true">
            <rect class="faint" width={share(used)} height="100%" />
            <rect class="solid" width={share(memberCount)} height="100%" />
          </svg>
        )}
        <p>
          <Key shade="solid" label={counted(memberCount, "member")} />
          <Key
            shade="faint"
            label={`${pendingCount}${maxPending === null ? "" : ` of ${maxPending}`} pending`}
          />
        </p>
      </div>
    </section>
  );
}

export function Activity({ metrics, from }: { metrics: Metrics; from: number }) {
  const { total, counts, acceptanceRate } = metrics;

  const days = Array.from({ length: chartDays }, (_, index) => {
    const date = formatTime(from + index * day).slice(0, 10);

    return metrics.days.find((entry) => entry.date === date) ?? { date, sent: 0, accepted: 0 };
  });

  const peak = Math.max(1, ...days.map(({ sent }) => sent));

  // In a box 100 high. Even one among thousands stays visible.
  const bar = (index: number, count: number) => {
    const height = Math.max((100 * count) / peak, 3);

    return { x: index * 10 + 1, y: 100 - height, width: 8, height };
  };

  return (
    <section class="panel">
      <div class="stack">
        <div class="row spread">
          <h2>Last {chartDays} days</h2>
          <p>
            <Key shade="faint" label={`${total} sent`} />
            <Key
              shade="solid"
              label={`${counts.accepted} accepted${acceptanceRate === null ? "" : ` (${Math.round(acceptanceRate * 100)}%)`}`}
            />
          </p>
        </div>
        <svg
          class="chart"
          viewBox={`0 0 ${chartDays * 10} 100`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`Invitations by day: ${total} sent and ${counts.accepted} accepted`}
        >
          {days.map(({ date, sent, accepted }, index) => (
            <g>
              <title>{`${date}: ${sent} sent, ${accepted} accepted`}</title>
              <rect class={sent > 0 ? "faint" : "idle"} {...bar(index, sent)} />
              {accepted > 0 && <rect class="solid" {...bar(index, accepted)} />}
            </g>
          ))}
        </svg>
        <small class="row spread muted">
          <span>
            {new Date(from).toLocaleDateString("en", {
              month: "short",
              day: "numeric",
              timeZone: "UTC",
            })}
          </span>
          <span>Today</span>
        </small>
      </div>
    </section>
  );
}

function Key({ shade, label }: { shade: "solid" | "faint"; label: string }) {
  return (
    <small class="key">
      <svg width="8" height="8" aria-hidden="true">
        <rect class={shade} width="8" height="8" rx="2" />
      </svg>
      {label}
    </small>
  );
}
