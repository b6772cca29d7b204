import { countOf, formatDuration } from "../display/format-number.ts";
import type { RecordLog, RunRecord } from "../run/record.ts";
import { countingPhases } from "../run/yield-role.ts";
import { VERSION } from "../version.ts";
import { durationOf, identityOf, procedureName } from "./facts.ts";
import { AttachmentEmbedder, type ReadAttachment } from "./html-attachments.ts";
import { link, outcomeWord, table, titled, toneOf } from "./html-parts.ts";
import { phaseSection } from "./html-phase.ts";
import { STYLE } from "./html-style.ts";
import { type Markup, markup, type Part } from "./markup.ts";
import { requirementResults } from "./requirements.ts";

const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

const CAUTIONS = {
  simulated: "Simulated: a simulator stood in for the hardware, so this run says nothing of a real unit.",
  partial: "Partial: only some of the procedure's phases were selected.",
  marginal: "Marginal: a value is inside its limits, but close to them.",
};

export interface HtmlReportOptions {
  /** Without it, attachments are only listed. */
  readAttachment?: ReadAttachment;
}

/** One printable page for all the records. It has no script, and loads nothing. */
export async function htmlReport(records: readonly RunRecord[], options: HtmlReportOptions = {}): Promise<string> {
  const embedder = new AttachmentEmbedder(options.readAttachment);
  const articles: Markup[] = [];
  for (const record of records) articles.push(runArticle(record, articles.length + 1, await embedder.section(record)));
  const only = records.length === 1 ? records[0] : undefined;
  const title = only
    ? `${only.outcome} ${only.serial_number}: ${procedureName(only)}`
    : `Test report: ${countOf(records.length, "run")}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
${!only && markup`<nav><h1>${title}</h1>${contents(records)}</nav>`}${articles}</main>
<footer>Made by Jigline ${VERSION}. Times are UTC.</footer>
</body>
</html>
`.text;
}

function contents(records: readonly RunRecord[]): Part {
  const rows = records.map((record, index) => [
    markup`<a href="#run-${index + 1}">${record.serial_number}</a>`,
    procedureName(record),
    timeOf(record.started_at),
    outcomeWord(record.outcome),
  ]);
  return table("judged", ["Serial number", "Procedure", "Started", "Result"], rows);
}

function runArticle(record: RunRecord, number: number, attachments: Part): Markup {
  const counting = new Set(countingPhases(record));
  const phases = record.phases?.map((phase) => phaseSection(phase, counting.has(phase))) ?? [];
  const requirements = requirementResults(record).map(({ id, link: url, phases: names, word }) => [
    link(url, id),
    names.join(", "),
    outcomeWord(word),
  ]);
  const facts = identityOf(record).map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`);
  return markup`<article id="run-${number}">
<header><div><h1>${procedureName(record)}</h1>
<p class="quiet">${record.serial_number} · ${timeOf(record.started_at)} UTC · ${formatDuration(durationOf(record))}</p></div>
<div class="verdict ${toneOf(record.outcome)}">${record.outcome}</div></header>
${notices(record)}
<dl>${facts}</dl>
${titled("Requirements", table("judged", ["Requirement", "Checked by", "Result"], requirements))}
${titled("Phases", phases.length > 0 && phases)}
${titled("Attachments", attachments)}
${titled("Log", table("log", ["Time", "Level", "Source", "Message"], record.logs?.map(logRow) ?? []))}
</article>
`;
}

function notices(record: RunRecord): Part {
  const tone = record.outcome === "PASS" ? "quiet" : toneOf(record.outcome);
  const flags = (Object.keys(CAUTIONS) as (keyof typeof CAUTIONS)[]).filter((flag) => record[flag]);
  return [
    record.docstring && markup`<p class="notice ${tone}">${record.docstring}</p>`,
    flags.map((flag) => markup`<p class="notice warn">${CAUTIONS[flag]}</p>`),
  ];
}

function logRow({ timestamp, level, phase_key, plug_key, source_file, message }: RecordLog): Part[] {
  return [utc(timestamp).slice(11, 23), level, phase_key ?? plug_key ?? source_file, message];
}

function timeOf(timestamp: string): string {
  return utc(timestamp).slice(0, 19).replace("T", " ");
}

/** A time with no zone is UTC already, wherever the report is made. */
function utc(timestamp: string): string {
  return new Date(/(Z|[+-]\d\d:\d\d)$/.test(timestamp) ? timestamp : `${timestamp}Z`).toISOString();
}
