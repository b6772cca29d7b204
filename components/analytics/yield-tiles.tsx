import { Fragment } from "react";
import type { YieldFigures } from "../../core/api/analytics-figures.ts";
import { countOf, formatCount, formatDuration, formatPercent } from "../../core/display/format-number.ts";
import { Link } from "../ui/link.tsx";
import type { Query } from "../ui/paths.ts";
import { StatTile, StatTiles } from "../ui/stat-tile.tsx";
import { runsLink, type View } from "./links.ts";

export function YieldTiles({
  view,
  figures,
  unitsLabel = "Units",
}: {
  view: View;
  figures: YieldFigures;
  unitsLabel?: string;
}) {
  const { units, runs, first_pass_interval: interval, cycle_time_ms } = figures;
  const first = runsLink(view, { counted: "first" });
  const retests = runsLink(view, { counted: "retest" });
  return (
    <div className="max-md:[&>*>:first-child]:col-span-2">
      <StatTiles>
        <StatTile
          label="First-pass yield"
          value={formatPercent(figures.first_pass_yield)}
          detail={
            interval ? `95% CI ${formatPercent(interval.low)} to ${formatPercent(interval.high)}` : "No first runs"
          }
          href={first}
        />
        <StatTile
          label="Final yield"
          value={formatPercent(figures.final_yield)}
          detail="Latest run passed"
          href={runsLink(view, { counted: "all" })}
        />
        <StatTile
          label="Retest rate"
          value={formatPercent(figures.retest_rate)}
          detail="Tested more than once"
          href={retests}
        />
        <StatTile
          label={unitsLabel}
          value={formatCount(units)}
          detail={`${countOf(runs, "run")}, retests included`}
          href={first}
        />
        <StatTile
          label="Cycle time"
          value={cycle_time_ms === null ? "–" : formatDuration(cycle_time_ms)}
          detail="Median of passing runs"
          href={runsLink(view, { counted: "all", outcomes: "PASS", sort_by: "duration" })}
        />
      </StatTiles>
    </div>
  );
}

const LEFT_OUT: Record<keyof YieldFigures["left_out"], { words: [string, string?]; runs: Query }> = {
  trouble: { words: ["station error or abort", "station errors and aborts"], runs: { outcomes: ["ERROR", "ABORTED"] } },
  sample: {
    words: ["run of a reference sample", "runs of reference samples"],
    runs: { samples: ["golden", "failing", "ignored"] },
  },
  preview: { words: ["preview or development run"], runs: { environments: ["preview", "development"] } },
  partial: { words: ["partial run"], runs: { partial: true } },
  simulated: { words: ["simulated run"], runs: { simulated: true } },
};

/** The runs that are in no figure, so that they cannot hide anything. */
export function LeftOut({ view, figures: { left_out, trouble_rate } }: { view: View; figures: YieldFigures }) {
  const reasons = (Object.keys(LEFT_OUT) as (keyof typeof LEFT_OUT)[]).filter((reason) => left_out[reason] > 0);
  if (reasons.length === 0) return null;
  return (
    <p className="text-muted text-xs">
      Left out of yield:{" "}
      {reasons.map((reason, at) => (
        <Fragment key={reason}>
          {at > 0 && ", "}
          <Link inline href={runsLink(view, LEFT_OUT[reason].runs)}>
            {countOf(left_out[reason], ...LEFT_OUT[reason].words)}
          </Link>
          {reason === "trouble" && ` (${formatPercent(trouble_rate)} of runs)`}
        </Fragment>
      ))}
      .
    </p>
  );
}
