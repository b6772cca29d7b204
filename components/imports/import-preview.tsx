import type { ImportPreview } from "../../core/api/imports.ts";
import { countOf } from "../../core/display/format-number.ts";
import { Card } from "../ui/card.tsx";
import { Notice } from "../ui/notice.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { ProblemTable, Warnings } from "./import-report.tsx";

type Run = ImportPreview["runs"][number];

function measurementColumn(name: string): Column<Run> {
  return {
    // The space keeps it apart from the run's own columns, whatever it is called.
    header: `${name} `,
    align: "right",
    cell({ measurements }) {
      const found = measurements.find((each) => each.name === name);
      return (
        found && (
          <span title={found.limits} className={found.outcome === "FAIL" ? "font-medium text-fail" : undefined}>
            {found.value}
            {found.outcome === "FAIL" && " (fails)"}
          </span>
        )
      );
    },
  };
}

export function SourceRows({ table: { header, rows } }: { table: NonNullable<ImportPreview["table"]> }) {
  const columns = header.map(
    (name, index): Column<string[]> => ({ header: name, className: "max-w-56 truncate", cell: (row) => row[index] }),
  );
  return <Table label="The file's first rows" columns={columns} rows={rows} rowKey={(_, index) => index} />;
}

/** What a mapping would store. */
export function PreviewResult({
  preview: { error, total, refused, runs, problems, warnings },
}: {
  preview: ImportPreview;
}) {
  if (error) return <Notice tone="fail">{error}</Notice>;
  const names = new Set(runs.flatMap(({ measurements }) => measurements.map(({ name }) => name)));
  const columns: Column<Run>[] = [
    { header: "Serial number", className: "font-medium", cell: (run) => run.serial_number },
    { header: "Started", cell: (run) => <Time value={run.started_at} /> },
    { header: "Outcome", cell: (run) => <OutcomeBadge outcome={run.outcome} /> },
    ...[...names].map(measurementColumn),
  ];
  return (
    <>
      <Warnings warnings={warnings} />
      {runs.length > 0 && (
        <Card
          title={`Preview of ${countOf(total - refused, "run")}`}
          description="The first few, as they will be stored."
          flush
        >
          <Table label="Preview" columns={columns} rows={runs} rowKey={(_, index) => index} />
        </Card>
      )}
      {refused > 0 && (
        <Card title={`${countOf(refused, "run")} will be refused`} flush>
          <ProblemTable problems={problems} />
        </Card>
      )}
    </>
  );
}
