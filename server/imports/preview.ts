import type { ImportPreview } from "../../core/api/imports.ts";
import { describeError } from "../../core/errors/describe-error.ts";
import { describeLimits, describeMeasured } from "../../core/limits/wording.ts";
import type { Handler } from "../api/handler.ts";
import { openUpload } from "./read-upload.ts";
import type { Candidate } from "./reading.ts";
import { isRefusal } from "./run-import.ts";

const SHOWN = { rows: 5, runs: 5, measurements: 50, problems: 20 };

function runPreview({ record }: Candidate): ImportPreview["runs"][number] {
  const { serial_number, outcome, started_at, phases } = record;
  const measurements = (phases ?? []).flatMap((phase) => phase.measurements ?? []).slice(0, SHOWN.measurements);
  return {
    ...{ serial_number, outcome, started_at },
    measurements: measurements.map((each) => ({
      name: each.name,
      outcome: each.outcome,
      value: describeMeasured(each),
      limits: describeLimits(each.validators),
    })),
  };
}

/** A mapping that cannot be applied is part of the answer, since the header is needed to mend it. */
export const previewImport: Handler<"imports.preview"> = async ({ context, actor }, request) => {
  const { importer, reading, spreadsheet } = await openUpload(context, actor, request);
  const refusal = await spreadsheet?.convert().catch((error) => (isRefusal(error) ? error : Promise.reject(error)));
  const { candidates, problems } = refusal ? { candidates: [], problems: [] } : reading;
  return {
    importer,
    table: spreadsheet && {
      header: spreadsheet.table.header,
      rows: spreadsheet.table.rows.slice(0, SHOWN.rows).map(({ cells }) => cells),
      sheets: spreadsheet.table.sheets,
      mapping: spreadsheet.mapping,
    },
    total: candidates.length + problems.length,
    refused: problems.length,
    runs: candidates.slice(0, SHOWN.runs).map(runPreview),
    problems: problems.slice(0, SHOWN.problems),
    warnings: reading.warnings,
    error: refusal ? describeError(refusal) : undefined,
  };
};
