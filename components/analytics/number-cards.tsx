import type { OutputOf } from "../../core/api/table.ts";
import { countOf, formatCount } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { Link } from "../ui/link.tsx";
import { paths } from "../ui/paths.ts";
import { CapabilityDetails } from "./capability-figures.tsx";
import { ControlCharts } from "./control-charts.tsx";
import { Histogram } from "./histogram.tsx";
import { nameOf, type View } from "./links.ts";
import { UrlChoice } from "./url-choices.tsx";

type Measurement = OutputOf<"analytics.measurement">;

const POOLING = [
  { value: "false", label: "Latest limits only" },
  { value: "true", label: "All values" },
];

function Signals({ chart: { signals, points } }: Pick<Measurement, "chart">) {
  return (
    <ul aria-label="Nelson rules" className="grid gap-x-8 gap-y-1.5 md:grid-cols-2">
      {signals.map(({ rule, pattern, points: flagged }) => {
        const latest = points.findLast(({ rules }) => rules.includes(rule));
        return (
          <li key={rule} className="flex items-center gap-2">
            <Badge tone={latest ? "warn" : "neutral"}>{rule}</Badge>
            <span className={latest ? "flex-1" : "flex-1 text-muted"}>{pattern}</span>
            {latest ? (
              <Link href={paths.run(latest.run_id)} title="Open the latest" className="whitespace-nowrap tabular-nums">
                {countOf(flagged, "point")}
              </Link>
            ) : (
              <span className="text-muted">None</span>
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function NumberCards({ view, measurement }: { view: View; measurement: Measurement }) {
  const { chart, capability, histogram } = measurement;
  const { units, lower_limit, upper_limit } = capability;
  const thinned =
    chart.points.length < chart.count && ` ${formatCount(chart.points.length)} are drawn, with every outlier.`;
  const pooling = chart.limits.length > 1 && (
    <UrlChoice label="Values in the figures" name="pool_limits" usual="false" options={POOLING} />
  );
  return (
    <>
      <Card
        title={units ? `Individuals (${units})` : "Individuals"}
        description={`${countOf(chart.count, "value")}, in the order of testing.${thinned || ""}`}
        actions={pooling}
      >
        <ControlCharts chart={chart} units={units} />
      </Card>
      <div className="grid gap-4 lg:grid-cols-2">
        <Card title="Distribution">
          <Histogram
            view={view}
            measurement={nameOf(measurement)}
            bins={histogram}
            limits={{ lower_limit, upper_limit }}
          />
        </Card>
        <Card title="Capability" flush>
          <CapabilityDetails figures={capability} />
        </Card>
      </div>
      {!!chart.control?.sigma && (
        <Card title="Nelson rules" description="Even a stable process breaks one at about 2 points in 100.">
          <Signals chart={chart} />
        </Card>
      )}
    </>
  );
}
