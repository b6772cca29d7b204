// Each reads the `run` statement, and takes its rows as one array a column.
import { dateOf } from "../../../core/api/fields.ts";
import type { RecordLog } from "../../../core/run/record.ts";
import type { Statement } from "../../database/together.ts";
import { orNull, type PhaseRow, type RunRows } from "./rows.ts";

/** An array of numbers, booleans or enum words. They need no quoting, which is most of the driver's cost. */
function plain<Item>(items: readonly Item[], pick: (item: Item) => number | boolean | string | null): string {
  return `{${items.map((item) => pick(item) ?? "NULL").join(",")}}`;
}

/** `unnest` reads a missing array as a column of nulls. */
function sparse<Item>(items: readonly Item[], pick: (item: Item) => string | null): unknown[] | null {
  const values = items.map(pick);
  return values.some((value) => value !== null) ? values : null;
}

function json(detail: object | null): string | null {
  return detail && JSON.stringify(detail);
}

export function phaseStatement(phases: PhaseRow[]): Statement {
  return {
    text: `
      INSERT INTO phases (run_seq, position, name, outcome, started_at, ended_at, retry_count, is_final, detail)
      SELECT seq, place - 1, name, outcome, to_timestamp(started / 1000), to_timestamp(ended / 1000), retries, is_final, detail
      FROM run, unnest($1::text[], $2::phase_outcome[], $3::float8[], $4::float8[], $5::int[], $6::bool[], $7::json[])
        WITH ORDINALITY AS p(name, outcome, started, ended, retries, is_final, detail, place)`,
    values: [
      phases.map((phase) => phase.name),
      plain(phases, (phase) => phase.outcome),
      plain(phases, (phase) => phase.startedMs),
      plain(phases, (phase) => phase.endedMs),
      plain(phases, (phase) => phase.retryCount),
      plain(phases, (phase) => phase.isFinal),
      sparse(phases, (phase) => json(phase.detail)),
    ],
  };
}

export function logStatement(logs: RecordLog[]): Statement {
  return {
    text: `
      INSERT INTO logs (run_seq, position, level, at, line_number, message, source_file, detail)
      SELECT seq, place - 1, level, to_timestamp(at / 1000), line, message, file, detail
      FROM run, unnest($1::log_level[], $2::float8[], $3::float8[], $4::text[], $5::text[], $6::json[])
        WITH ORDINALITY AS l(level, at, line, message, file, detail, place)`,
    values: [
      plain(logs, (log) => log.level),
      plain(logs, (log) => dateOf(log.timestamp).getTime()),
      plain(logs, (log) => log.line_number),
      logs.map((log) => log.message),
      logs.map((log) => log.source_file),
      sparse(logs, ({ level, timestamp, line_number, message, source_file, ...detail }) => json(orNull(detail))),
    ],
  };
}

export function measurementStatement(measurements: RunRows["measurements"], definitionIds: number[]): Statement {
  return {
    text: `
      INSERT INTO measurements (
        run_seq, position, started_at, definition_id, phase_position, is_final, outcome, kind, marginal, value, text, detail)
      SELECT seq, place - 1, started_at, definition, phase, is_final, outcome, kind, marginal, value, text, detail
      FROM run, unnest($1::int[], $2::int[], $3::bool[], $4::check_outcome[], $5::measurement_kind[], $6::bool[],
                       $7::float8[], $8::text[], $9::json[])
        WITH ORDINALITY AS m(definition, phase, is_final, outcome, kind, marginal, value, text, detail, place)`,
    values: [
      `{${definitionIds}}`,
      plain(measurements, ({ phasePosition }) => phasePosition),
      plain(measurements, ({ phase }) => phase.isFinal),
      plain(measurements, ({ split }) => split.outcome),
      plain(measurements, ({ split }) => split.kind),
      plain(measurements, ({ split }) => split.marginal),
      plain(measurements, ({ split }) => split.value),
      sparse(measurements, ({ split }) => split.text),
      sparse(measurements, ({ split }) => json(split.detail)),
    ],
  };
}
