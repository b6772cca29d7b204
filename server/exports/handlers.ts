import type { Pool } from "pg";
import type { AttachmentOutput } from "../../core/api/attachments.ts";
import { htmlReport } from "../../core/report/html.ts";
import type { RecordAttachment } from "../../core/run/record.ts";
import { readAll } from "../api/body.ts";
import { download } from "../api/download.ts";
import type { Handlers } from "../api/handler.ts";
import { runConditions } from "../runs/filter.ts";
import { readWholeRun } from "../runs/read/whole-run.ts";
import { CSV_HEADING, csvRowsOf } from "./csv-rows.ts";
import { type ExportedRun, matchingRuns, readRuns, type Selection } from "./matching-runs.ts";
import { namedRecord } from "./named-record.ts";

/** A run with a longer series is read again by itself, so that a batch never holds many. */
const POINTS_IN_A_BATCH = 200;

const REPORT_POLICY =
  "default-src 'none'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'; sandbox allow-downloads allow-modals";

async function* csvText(pool: Pool, selection: Selection): AsyncGenerator<string> {
  yield CSV_HEADING;
  for await (const runs of matchingRuns(pool, selection, 0)) yield runs.map(csvRowsOf).join("");
}

function jsonLineOf({ record, summary }: ExportedRun): string {
  const { operated_by: _person, operator: _operator, ...heading } = summary;
  return `${JSON.stringify({ ...heading, ...namedRecord(record, summary) })}\n`;
}

async function* jsonLines(pool: Pool, selection: Selection): AsyncGenerator<string> {
  for await (const runs of matchingRuns(pool, selection, POINTS_IN_A_BATCH)) {
    for (const run of runs) {
      const whole = run.omittedSeries.length > 0 ? await readRuns(pool, [{ id: run.record.id, seq: run.seq }]) : [run];
      yield* whole.map(jsonLineOf);
    }
  }
}

/** The files that are stored, and then the links and missing files that the record names. */
function reportedAttachments(stored: AttachmentOutput[], named: RecordAttachment[] = []): RecordAttachment[] {
  const files = stored.map(({ id, name, content_type, size }) => ({
    id,
    name,
    mimetype: content_type ?? "",
    size: size ?? undefined,
  }));
  return [
    ...files,
    ...named.filter(({ id, name }) => !stored.some((file) => file.attachment_id === id || file.name === name)),
  ];
}

export const exportHandlers = {
  "runs.export"({ context: { pool }, actor }, { format, sort_order, ...filters }) {
    const selection = { conditions: () => runConditions(actor, filters), order: sort_order };
    // A bad filter must be refused now, before the answer has begun.
    selection.conditions();
    return format === "csv"
      ? download(csvText(pool, selection), { contentType: "text/csv; charset=utf-8", fileName: "runs.csv" })
      : download(jsonLines(pool, selection), { contentType: "application/x-ndjson", fileName: "runs.jsonl" });
  },

  async "runs.report"(call, { id }) {
    const { heading, run } = await readWholeRun(call, id);
    const attachments = reportedAttachments(heading.attachments, run.record.attachments);
    const station = heading.created_by_station && { Station: heading.created_by_station.name };
    const record = { ...namedRecord(run.record, heading), attachments, metadata: { ...station, ...heading.metadata } };
    const page = await htmlReport([record], {
      async readAttachment(_record, wanted) {
        const sha256 = heading.attachments.find((file) => file.id === wanted.id)?.sha256;
        return sha256 ? readAll(call.context.blobs.read(sha256)) : undefined;
      },
    });
    return new Response(page, {
      headers: { "content-type": "text/html; charset=utf-8", "content-security-policy": REPORT_POLICY },
    });
  },
} satisfies Handlers;
