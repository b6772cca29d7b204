import type { Difference, LimitChange } from "../../core/deployments/difference.ts";
import { limitName, limitText } from "../../core/deployments/wording.ts";
import { countOf, formatBytes } from "../../core/display/format-number.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { type Column, Table } from "../ui/table.tsx";

const ROWS_SHOWN = 500;

const CHANGES = {
  added: { tone: "accent", label: "Added" },
  changed: { tone: "warn", label: "Changed" },
  removed: { tone: "fail", label: "Removed" },
} as const;

type Changed = Pick<LimitChange, "change">;

const spaced = (keys: string[]): string | null => keys.join(", ").replaceAll("_", " ") || null;

function ChangeCard<Row extends Changed>(props: { title: string; rows: Row[]; columns: Column<Row>[] }) {
  const { title, rows, columns } = props;
  const change: Column<Row> = {
    header: "Change",
    className: "w-24",
    cell: (row) => <Badge tone={CHANGES[row.change].tone}>{CHANGES[row.change].label}</Badge>,
  };
  const note = rows.length > ROWS_SHOWN ? `The first ${ROWS_SHOWN} of ${countOf(rows.length, "change")}` : undefined;
  return (
    <Card title={title} description={note} flush>
      <Table
        label={title}
        columns={[change, ...columns]}
        rows={rows.slice(0, ROWS_SHOWN)}
        rowKey={(_, index) => index}
        empty={<p className="px-4 py-3 text-muted">No change.</p>}
      />
    </Card>
  );
}

export function LimitChanges({ limits }: Pick<Difference, "limits">) {
  const columns: Column<LimitChange>[] = [
    { header: "Phase", wrap: true, hideBelow: "sm", className: "text-muted", cell: (row) => row.phase_name },
    { header: "Measurement", wrap: true, className: "font-medium", cell: limitName },
    { header: "In production", wrap: true, className: "text-muted", cell: (row) => limitText(row.before) },
    { header: "After", wrap: true, cell: (row) => limitText(row.after) },
  ];
  return <ChangeCard title="Limits" rows={limits} columns={columns} />;
}

export function PhaseChanges({ phases, settings }: Pick<Difference, "phases" | "settings">) {
  const whole = { change: "changed", key: "", name: "The procedure itself", aspects: settings } as const;
  const columns: Column<Difference["phases"][number]>[] = [
    { header: "Phase", wrap: true, className: "font-medium", cell: (row) => row.name },
    { header: "What differs", wrap: true, className: "text-muted", cell: (row) => spaced(row.aspects) },
  ];
  return <ChangeCard title="Phases" rows={settings.length > 0 ? [whole, ...phases] : phases} columns={columns} />;
}

export function FileChanges({ files }: Pick<Difference, "files">) {
  const columns: Column<Difference["files"][number]>[] = [
    { header: "File", wrap: true, cell: ({ path }) => <span className="font-mono text-xs">{path}</span> },
    { header: "Size", align: "right", className: "text-muted", cell: (row) => formatBytes(row.size) },
  ];
  return <ChangeCard title="Files" rows={files} columns={columns} />;
}
