"use client";

import { RotateCw } from "lucide-react";
import { formatCount } from "../../core/display/format-number.ts";
import type { ParkedRun, StationReport } from "../../core/live/link.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { useAction } from "../ui/use-action.ts";
import { useViewer } from "../ui/viewer.tsx";

function Retry({ id, runId }: { id: string; runId?: string }) {
  const { run, pending } = useAction();
  const retry = () => api.stations.retry_parked({ id, run_ids: runId ? [runId] : undefined });
  return (
    <Button size="small" pending={pending} onClick={() => run(retry, "Queued again")}>
      <RotateCw /> {runId ? "Retry" : "Retry all"}
    </Button>
  );
}

export function ParkedRuns({ id, online, report }: { id: string; online: boolean; report: StationReport }) {
  const mayRetry = useViewer().allowed.includes("stations.retry_parked") && online;
  const { parked_runs: runs, parked_count: count } = report;
  const columns: (Column<ParkedRun> | false)[] = [
    { header: "Unit", cell: (run) => <span className="font-medium">{run.serial_number || run.id}</span> },
    { header: "Outcome", cell: (run) => run.outcome && <OutcomeBadge outcome={run.outcome} /> },
    { header: "Why", wrap: true, cell: (run) => run.reason },
    { header: "Parked", hideBelow: "md", className: "text-muted", cell: (run) => <Time value={run.parked_at} /> },
    mayRetry && { header: "Retry", hideHeader: true, align: "right", cell: (run) => <Retry id={id} runId={run.id} /> },
  ];
  const partial = count > runs.length ? ` These are the latest ${runs.length} of ${formatCount(count)}.` : "";
  return (
    <Card
      id="parked"
      title="Parked runs"
      description={`They were refused, and are safe on the station’s disk. Mend the cause, then retry.${partial}`}
      actions={mayRetry && <Retry id={id} />}
      flush
    >
      <Table label="Parked runs" columns={columns} rows={runs.toReversed()} rowKey={(run) => run.id} />
    </Card>
  );
}
