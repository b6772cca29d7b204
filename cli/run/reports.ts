import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../../core/errors/error.ts";
import { htmlReport } from "../../core/report/html.ts";
import type { ReadAttachment } from "../../core/report/html-attachments.ts";
import { jsonReport, readRecords } from "../../core/report/json.ts";
import { junitReport } from "../../core/report/junit.ts";
import type { RunRecord } from "../../core/run/record.ts";
import { decodeText } from "../../procedure/files/decode-text.ts";
import { readBytes } from "../../procedure/files/read-bytes.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import type { ReportInput, ReportOutput } from "../commands/report.ts";
import { assertWritable } from "./record-file.ts";

const LARGEST_RECORD_FILE = 400 * 2 ** 20;

type Format = NonNullable<ReportInput["format"]>;
type ReportFiles = Pick<ReportInput, "html" | "junit">;

/** Writes the reports that `files` names, and gives their paths. Attachments come from the journal. */
export async function writeReports(
  records: readonly RunRecord[],
  files: ReportFiles,
  journal: Journal,
): Promise<string[]> {
  const written: string[] = [];
  for (const format of ["junit", "html"] as const) {
    const file = files[format];
    if (!file) continue;
    assertWritable(file, `--${format}`);
    fs.writeFileSync(file, await render(format, records, journal));
    written.push(file);
  }
  return written;
}

export async function reportFromFile(
  { record, html, junit, format }: ReportInput,
  dataFolder: string,
): Promise<ReportOutput> {
  const { text } = await decodeText(readBytes(record, { maxBytes: LARGEST_RECORD_FILE }), { name: record });
  const records = readRecords(text, record);
  const beside = `${record.replace(/\.jsonl?$/i, "")}.html`;
  const files = html || junit || format ? { html, junit } : { html: beside };
  if (Object.values(files).some((file) => file && path.resolve(file) === path.resolve(record))) {
    throw new JiglineError("invalid_argument", `A report would overwrite the record ${record}.`, {
      suggestion: "Name another file.",
    });
  }
  const journal = new Journal(dataFolder);
  return {
    runs: records.map(({ id, serial_number, outcome }) => ({ id, serial_number, outcome })),
    files: await writeReports(records, files, journal),
    report: format && (await render(format, records, journal)),
  };
}

async function render(format: Format, records: readonly RunRecord[], journal: Journal): Promise<string> {
  const readAttachment: ReadAttachment = ({ execution_id }, { id }) =>
    fs.promises.readFile(journal.attachmentFile(path.basename(execution_id ?? ""), id)).catch(() => undefined);
  if (format === "html") return htmlReport(records, { readAttachment });
  return format === "junit" ? junitReport(records) : jsonReport(records);
}
