/** JSON files: OpenHTF's records, and Jigline's own from `run --record` or an export. One, a list, or one a line. */
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import { isMap } from "../../core/format/json.ts";
import { runRecordSchema } from "../../core/run/record.ts";
import { parseJson } from "../api/json.ts";
import { convertOpenHtf } from "./openhtf/convert-record.ts";
import type { Candidate, Reading } from "./reading.ts";

function valuesIn(text: string, name: string, reading: Reading): unknown[] {
  try {
    return [parseJson(text, name)].flat();
  } catch (cause) {
    const lines = text
      .split("\n")
      .map((line, index) => ({ text: line.trim(), line: index + 1 }))
      .filter((line) => line.text);
    if (lines.length < 2 || !/^\{.*\}$/s.test(lines[0]?.text ?? "")) {
      const suggestion =
        "If it was cut short, its run cannot be recovered. OpenHTF leaves such a file after a value that JSON cannot hold.";
      throw new JiglineError("invalid_file", messageOf(cause), { suggestion });
    }
    return lines.flatMap(
      (each) => reading.attempt({ line: each.line }, () => parseJson(each.text, `Line ${each.line}`)) ?? [],
    );
  }
}

const has = (value: unknown, ...keys: string[]) => isMap(value) && keys.some((key) => key in value);

function ownRecord(value: unknown): Candidate {
  const { procedure_id, ...record } = parseInput(runRecordSchema, value);
  const identity = ["record", record.serial_number, record.started_at, record.slot_key ?? ""];
  return { identity, record, procedure: { id: procedure_id, name: record.procedure_name } };
}

/** Returns the importer's name. */
export function readRecordFile(text: string, name: string, reading: Reading): "OPENHTF" | "JIGLINE" {
  const values = valuesIn(text, name, reading);
  const isOpenHtf = values.some((value) => has(value, "dut_id", "start_time_millis"));
  if (!isOpenHtf && !values.some((value) => has(value, "serial_number"))) {
    throw new JiglineError("importer_unsupported", `${name} is JSON, but holds no OpenHTF or Jigline record.`, {
      suggestion: "Export the results as CSV, and import that.",
    });
  }
  for (const value of values) {
    const serial = isMap(value) ? (value.dut_id ?? value.serial_number) : undefined;
    const place = typeof serial === "string" ? { serial_number: serial.slice(0, 200) } : {};
    reading.attempt(place, () =>
      reading.candidates.push(isOpenHtf ? convertOpenHtf(value, reading) : ownRecord(value)),
    );
  }
  return isOpenHtf ? "OPENHTF" : "JIGLINE";
}
