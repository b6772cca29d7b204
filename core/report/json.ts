import { JiglineError, messageOf } from "../errors/error.ts";
import { parseInput } from "../errors/parse-input.ts";
import { isMap } from "../format/json.ts";
import { type RunRecord, runRecordSchema } from "../run/record.ts";
import { RECORD_FORMAT_VERSION } from "../run/record-rules.ts";

const CURE = "Give the file that `jigline run --record FILE` or `jigline replay --record FILE` wrote.";

/** The JSON report: what `jigline run --record` writes, and `readRecords` reads. */
export function jsonReport(records: readonly RunRecord[]): string {
  return `[\n${records.map((record) => JSON.stringify(record)).join(",\n")}\n]\n`;
}

/** Reads a list of records, one record, or a record on each line. */
export function readRecords(text: string, file: string): RunRecord[] {
  return [parseJson(text, file)].flat().map((record, index) => {
    const name = `Record ${index + 1} of ${file}`;
    if (isMap(record) && typeof record.format_version === "number" && record.format_version > RECORD_FORMAT_VERSION) {
      const message = `${name} has format ${record.format_version}, and this release reads up to ${RECORD_FORMAT_VERSION}.`;
      throw new JiglineError("newer_format", message, { suggestion: "Upgrade Jigline." });
    }
    try {
      return parseInput(runRecordSchema, record);
    } catch (cause) {
      throw new JiglineError("invalid_argument", `${name} is not a run's record: ${messageOf(cause)}`, {
        suggestion: CURE,
        cause,
      });
    }
  });
}

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    const records = parseLines(text);
    if (records?.length) return records;
    throw new JiglineError("invalid_argument", `${file} is not JSON: ${messageOf(cause)}`, { suggestion: CURE, cause });
  }
}

function parseLines(text: string): unknown[] | undefined {
  const lines = text.split("\n").filter((line) => line.trim());
  try {
    return lines.map((line) => JSON.parse(line));
  } catch {
    return undefined;
  }
}
