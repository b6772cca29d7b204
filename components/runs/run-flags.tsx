import type { RunSummary } from "../../core/api/runs.ts";
import { Badge } from "../ui/badge.tsx";
import { SampleBadge } from "../units/sample.tsx";

/** What sets a run apart from a plain production run. */
export function RunFlags({ run }: { run: RunSummary }) {
  return (
    <>
      {run.marginal && (
        <Badge tone="warn" title="A value is inside its limits but close to one.">
          Marginal
        </Badge>
      )}
      {run.partial && <Badge title="Only some phases were selected.">Partial</Badge>}
      {run.simulated && <Badge title="A plug was a simulator.">Simulated</Badge>}
      {run.environment && run.environment !== "production" && <Badge className="capitalize">{run.environment}</Badge>}
      <SampleBadge sample={run.unit.sample} />
    </>
  );
}
