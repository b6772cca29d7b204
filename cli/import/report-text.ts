import type { ImportPreview, ImportProblem } from "../../core/api/imports.ts";
import { countOf } from "../../core/display/format-number.ts";
import { inert } from "../output/paint.ts";
import { table } from "../output/table.ts";
import type { FileReport, ImportOutput } from "./contract.ts";

const PROBLEMS_SHOWN = 20;

function problemText({ line, serial_number, message }: ImportProblem): string {
  const place = [line && `line ${line}`, serial_number].filter(Boolean).join(", ");
  return place ? `Refused ${place}: ${message}` : `Refused: ${message}`;
}

function countsText({ created, existing, refused }: Omit<ImportOutput, "files">): string {
  return `${created} imported, ${existing} already there, ${refused} refused`;
}

function previewText({ runs, table: source }: ImportPreview): string[] {
  const columns = {
    Serial: (run: (typeof runs)[number]) => run.serial_number,
    Started: (run: (typeof runs)[number]) => run.started_at,
    Outcome: (run: (typeof runs)[number]) => run.outcome,
    Measurements: (run: (typeof runs)[number]) =>
      run.measurements
        .slice(0, 4)
        .map(({ name, value }) => `${name} = ${value}`)
        .join(", "),
  };
  return [
    ...(source ? [inert(`Mapping: ${JSON.stringify(source.mapping)}`)] : []),
    ...table(runs, columns, "No run.").split("\n"),
  ];
}

function fileText(report: FileReport): string {
  const { file, state, total, refused, error, problems, warnings, preview, receipt } = report;
  const result =
    state === "previewed" ? `${countOf(total, "run")}, of which ${refused} would be refused` : countsText(report);
  const notes = [
    ...problems.slice(0, PROBLEMS_SHOWN).map(problemText),
    ...(problems.length > PROBLEMS_SHOWN ? [`And ${refused - PROBLEMS_SHOWN} more: --json lists them.`] : []),
    ...warnings.map((warning) => `Warning: ${warning}`),
    ...(receipt ? [`To clear the station's outbox, run there: jigline export --receipt ${receipt}`] : []),
  ];
  const lines = [...notes.map(inert), ...(preview ? previewText(preview) : [])];
  return [inert(`${file}: ${error ?? result}`), ...lines.map((line) => `  ${line}`)].join("\n");
}

export function reportText({ files, ...counts }: ImportOutput): string {
  const failed = files.filter(({ error }) => error).length;
  const total = `In all: ${countsText(counts)}${failed > 0 ? `; ${countOf(failed, "file")} could not be read` : ""}.`;
  const isTotalled = files.length > 1 && files.every(({ state }) => state !== "previewed");
  return [...files.map(fileText), ...(isTotalled ? [total] : [])].join("\n");
}
