import assert from "node:assert/strict";
import fs from "node:fs";
import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import { uploadFile } from "../../../core/api/import-calls.ts";
import { OPERATIONS } from "../../../core/api/table.ts";
import { htfPhase, htfRecord } from "../../../e2e/support/openhtf.ts";
import { filesUnder, RELEASED } from "../../compatibility/released.ts";
import { damagedBytes } from "../damaged-bytes.ts";
import { damagedJson, damagedValue } from "../damaged-value.ts";
import { startFuzzedServer } from "../fuzzed-server.ts";
import { REFUSED, refusal, type Target } from "../target.ts";

const WIDE = [
  ["Serial number", "Part number", "Date", "Result", "Rail (V)", "Rail min", "Rail max"],
  ["A-1", "P-1", "2026-03-02 08:00:00", "PASS", 3.3, 3.2, 3.4],
  ["A-2", "P-1", "2026-03-02 08:01:00", "FAIL", 3.5, 3.2, 3.4],
];
const LONG = [
  ["Serial", "Start time", "Phase", "Measurement", "Value", "Unit", "Lower limit", "Upper limit", "Outcome"],
  ["A-1", "2026-03-02T08:00:00Z", "Power", "Rail", 3.3, "V", 3.2, 3.4, "PASS"],
  ["A-1", "2026-03-02T08:00:00Z", "Power", "Ripple", 41, "mV", 0, 30, "FAIL"],
];
const TABLE_TOKENS = [",", ";", "\t", '""', "\xff\xfe", "sep=;\n", "/", ":", "NaN", "=A1"];

const sweep = {
  name: "sweep",
  outcome: "FAIL",
  validators: ["'x' is within 5% of 12", "x == 1"],
  units: { name: "volt", code: "VLT", suffix: "V" },
  dimensions: [{ name: "second", suffix: "s" }],
  measured_value: [[0, 1.5]],
};
const OPENHTF = htfRecord("H-2", {
  outcome: "FAIL",
  phases: [
    htfPhase("sweep", { measurements: { sweep }, attachments: { "a.txt": { mimetype: "text/plain", data: "aGk=" } } }),
  ],
  log_records: [{ level: 20, logger_name: "test", source: "a.py", lineno: 1, timestamp_millis: 1, message: "On" }],
});

const csvOf = (rows: unknown): Buffer =>
  Buffer.from(
    [rows]
      .flat()
      .map((row) => JSON.stringify(row)?.slice(1, -1))
      .join("\n"),
  );

function workbookOf(rows: unknown[][]): Buffer {
  return write(utils.book_new(utils.aoa_to_sheet(rows), "Results"), { type: "buffer", bookType: "xlsx" });
}

/** A real server refuses a file of results with a cause, or accounts for each run in it. */
export async function importsTarget(): Promise<Target<Buffer>> {
  const { server, client, procedure_id } = await startFuzzedServer();
  const records = filesUnder(RELEASED, "records.json").map((file) => JSON.parse(fs.readFileSync(file, "utf8"))[0]);
  const documents = [htfRecord("H-1"), OPENHTF, ...records];
  const texts = documents.map((document) => Buffer.from(JSON.stringify(document)));
  return {
    inputs: fc.oneof(
      { weight: 30, arbitrary: damagedJson(documents) },
      { weight: 10, arbitrary: damagedBytes(texts, ["[", "{", "NaN"]) },
      { weight: 20, arbitrary: damagedBytes([WIDE, LONG].map(csvOf), TABLE_TOKENS) },
      { weight: 20, arbitrary: damagedValue([WIDE, LONG]).map(csvOf) },
      // Each starts a thread.
      { weight: 1, arbitrary: damagedBytes([workbookOf(WIDE)], ["PK\x03\x04", "<", "&"]) },
    ),
    async check(bytes) {
      const upload_id = await uploadFile(client, "results", new Blob([new Uint8Array(bytes)]));
      const preview = await client.imports.preview({ upload_id, procedure_id }).catch(refusal);
      if (preview === REFUSED) return "refused";
      OPERATIONS["imports.preview"].output.parse(preview);
      assert.ok(preview.refused === 0 || preview.problems.length > 0, "A run was refused with no reason.");
      return preview.total > preview.refused ? "accepted" : "refused";
    },
    close: server.close,
  };
}
