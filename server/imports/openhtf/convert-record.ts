import { createHash } from "node:crypto";
import { parseInput } from "../../../core/errors/parse-input.ts";
import { LOG_LEVELS } from "../../../core/run/outcomes.ts";
import type { RecordAttachment, RecordLog } from "../../../core/run/record.ts";
import { RECORD_FORMAT_VERSION } from "../../../core/run/record-rules.ts";
import { contentTypeOf } from "../../attachments/content-type.ts";
import { derivedId } from "../../database/derived-id.ts";
import type { AttachedFile, Candidate, Reading } from "../reading.ts";
import { convertMetadata } from "./convert-metadata.ts";
import { convertPhases, phaseName } from "./convert-phases.ts";
import { type HtfPhase, type HtfRecord, htfRecord, isoOf, textOf } from "./record-schema.ts";

const NO_SERIAL = "UNKNOWN_DUT";
const OLDEST_LIKELY_START = Date.UTC(2000, 0);

/** Python numbers its levels in tens, from DEBUG. */
function levelOf(level: number | string | null | undefined): RecordLog["level"] {
  if (typeof level !== "number") return LOG_LEVELS.find((each) => each === level) ?? "INFO";
  return LOG_LEVELS[Math.max(0, Math.floor(level / 10) - 1)] ?? "CRITICAL";
}

function logsOf({ log_records, start_time_millis }: HtfRecord): RecordLog[] {
  return (log_records ?? []).map((log) => ({
    level: levelOf(log.level),
    timestamp: isoOf(log.timestamp_millis ?? start_time_millis),
    message: textOf(log.message),
    source_file: log.source ?? "",
    line_number: log.lineno ?? 0,
    phase_key: /\.phase\.(.+)$/.exec(log.logger_name ?? "")?.[1],
  }));
}

function explanationOf({ outcome_details, diagnoses }: HtfRecord): string | undefined {
  const details = (outcome_details ?? []).map(({ code, description }) => [textOf(code), textOf(description)]);
  const findings = (diagnoses ?? []).map(({ result, description, component }) => [
    `Diagnosis ${textOf(result)}${component?.name ? ` (${component.name})` : ""}`,
    description,
  ]);
  return [...details, ...findings].map((parts) => parts.filter(Boolean).join(": ")).join("\n") || undefined;
}

function attachmentsOf(phases: HtfPhase[], reading: Reading) {
  const named: RecordAttachment[] = [];
  const files: AttachedFile[] = [];
  for (const [position, phase] of phases.entries()) {
    for (const [name, { data, mimetype, sha1 }] of Object.entries(phase.attachments ?? {})) {
      const bytes = typeof data === "string" ? Buffer.from(data, "base64") : undefined;
      const id = derivedId(String(position), name);
      const attachment = {
        id,
        name,
        mimetype: contentTypeOf(name, mimetype),
        size: bytes?.length,
        phase_key: phaseName(phase),
      };
      named.push(attachment);
      if (!bytes) continue;
      if (sha1 && createHash("sha1").update(bytes).digest("hex") !== sha1)
        reading.warn(`The attachment "${name}" does not match its checksum. It was stored as it is.`, "checksum");
      files.push({ ...attachment, bytes });
    }
  }
  return { named, files };
}

/** A record has no id. This does not change with its layout, its key order, or whether attachments are inline. */
function identityOf({ dut_id, station_id, start_time_millis, outcome, phases }: HtfRecord): string[] {
  const values = (phases ?? []).flatMap(({ measurements }) =>
    Object.entries(measurements ?? {}).map(([name, { measured_value }]) => `${name}=${textOf(measured_value)}`),
  );
  return ["openhtf", textOf(dut_id), textOf(station_id), String(start_time_millis), outcome, ...values.sort()];
}

/** The run's outcome is kept as recorded: it cannot be worked out again from the phases. */
export function convertOpenHtf(value: unknown, reading: Reading): Candidate {
  const source = parseInput(htfRecord, value);
  const { start_time_millis: started, end_time_millis: ended } = source;
  const { procedure, partName, serialNumber, fields } = convertMetadata(source, reading);
  const { named, files } = attachmentsOf(source.phases ?? [], reading);
  const dut = textOf(source.dut_id).trim();
  const serial_number = (dut !== NO_SERIAL && dut) || serialNumber || NO_SERIAL;
  if (serial_number === NO_SERIAL) reading.warn(`A record has no serial number, and is stored under ${NO_SERIAL}.`);
  if (started < OLDEST_LIKELY_START)
    reading.warn(
      `A record starts at ${isoOf(started)}: its station's clock was not set, or its times are not milliseconds.`,
      "clock",
    );
  const record: Candidate["record"] = {
    ...fields,
    // With it, `superseded` says which attempts count, where names alone could not.
    format_version: RECORD_FORMAT_VERSION,
    serial_number,
    outcome: source.outcome,
    marginal: source.outcome === "PASS" && source.marginal === true,
    started_at: isoOf(started),
    ended_at: isoOf(Math.max(started, ended ?? started)),
    docstring: explanationOf(source),
    phases: convertPhases(source.phases ?? [], started),
    logs: logsOf(source),
    attachments: named,
  };
  return { identity: identityOf(source), procedure, partName, record, files };
}
