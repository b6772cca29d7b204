import { runsHandled } from "../../core/api/import-calls.ts";
import type { FileImport, ImportProblem } from "../../core/api/imports.ts";
import { Badge } from "../ui/badge.tsx";
import { Notice } from "../ui/notice.tsx";
import { type Column, Table } from "../ui/table.tsx";

const STATES = {
  queued: { tone: "neutral", label: "Waiting" },
  running: { tone: "accent", label: "Importing" },
  done: { tone: "pass", label: "Done" },
  partial: { tone: "warn", label: "Partly refused" },
  failed: { tone: "fail", label: "Refused" },
} as const;

export const IMPORTER_NAMES: Record<string, string> = {
  OPENHTF: "OpenHTF",
  TABULAR: "Spreadsheet",
  JIGLINE: "Jigline records",
};

type Progress = Pick<FileImport, "state" | "total" | "created" | "existing" | "refused">;

export function ImportState({ progress }: { progress: Progress }) {
  const { tone, label } = STATES[progress.state];
  return (
    <span className="inline-flex items-center gap-2">
      <Badge tone={tone}>{label}</Badge>
      {progress.state === "running" && (
        <progress
          aria-label="Runs imported"
          className="h-2 w-24 accent-accent"
          value={runsHandled(progress)}
          max={progress.total}
        />
      )}
    </span>
  );
}

export function Warnings({ warnings }: { warnings: string[] }) {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warn">
      {warnings.map((warning) => (
        <p key={warning}>{warning}</p>
      ))}
    </Notice>
  );
}

const PROBLEM_COLUMNS: Column<ImportProblem>[] = [
  { header: "Line", align: "right", className: "w-16", cell: ({ line }) => line },
  { header: "Serial number", cell: ({ serial_number }) => serial_number },
  { header: "Why it is refused", wrap: true, className: "w-full", cell: ({ message }) => message },
];

export function ProblemTable({ problems }: { problems: ImportProblem[] }) {
  return <Table label="Refused runs" columns={PROBLEM_COLUMNS} rows={problems} rowKey={(_, index) => index} />;
}
