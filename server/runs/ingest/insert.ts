import type { PoolClient } from "pg";
import { dateOf } from "../../../core/api/fields.ts";
import type { RunUpload } from "../../../core/api/runs.ts";
import { type Actor, createdBy } from "../../accounts/actor.ts";
import { keyOf } from "../../database/conditions.ts";
import { selectPrepared } from "../../database/sql.ts";
import { deploymentIdOf, type Known, type References } from "./references.ts";
import { orNull, type RunRows } from "./rows.ts";

export interface NewRun {
  id: string;
  actor: Actor;
  upload: RunUpload;
  known: Known;
  references: References;
  rows: RunRows;
  definitionIds: number[];
}

// The upsert locks the unit, so a unit's runs are stored one at a time. Only its latest run may change what it is.
const INSERT_RUN = `
  WITH unit AS (
    INSERT INTO units AS old (
      first_run_id, last_run_at, created_by_user_id, created_by_station_id, revision_id, batch_id, serial_number, key, metadata)
    VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
    ON CONFLICT (key) DO UPDATE SET
      revision_id = CASE WHEN old.last_run_at > $2 THEN old.revision_id ELSE $5 END,
      batch_id = CASE WHEN old.last_run_at > $2 THEN coalesce(old.batch_id, $6) ELSE coalesce($6, old.batch_id) END,
      metadata = CASE WHEN old.last_run_at > $2 THEN $9 || old.metadata ELSE old.metadata || $9 END,
      last_run_at = greatest(old.last_run_at, $2)
    RETURNING id, batch_id)
  INSERT INTO runs (
    id, started_at, created_by_user_id, created_by_station_id, revision_id, batch_id, unit_id,
    procedure_id, version_id, deployment_id, environment, outcome, yield_role, ended_at, duration_ms,
    marginal, partial, simulated, slot_key, operator, operated_by_id, docstring, metadata, detail)
  SELECT $1, $2, $3, $4, $5, coalesce($6, unit.batch_id), unit.id,
    $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23, $24, $25, $26
  FROM unit
  RETURNING seq, unit_id`;

export async function insertRun(connection: PoolClient, run: NewRun): Promise<{ seq: number; unit_id: string }> {
  const { upload, known, references } = run;
  const {
    id: _id,
    procedure_id,
    outcome,
    started_at,
    ended_at,
    docstring,
    metadata,
    phases: _phases,
    logs: _logs,
    ...detail
  } = upload;
  const [startedAt, endedAt] = [dateOf(started_at), dateOf(ended_at)];
  const [inserted] = await selectPrepared<{ seq: number; unit_id: string }>(connection, INSERT_RUN, [
    ...[run.id, startedAt, ...Object.values(createdBy(run.actor)), references.revisionId, references.batchId],
    ...[upload.serial_number, keyOf(upload.serial_number), upload.unit_metadata ?? {}],
    ...[procedure_id, references.versionId, deploymentIdOf(upload), known.environment],
    ...[outcome, run.rows.yieldRole, endedAt, endedAt.getTime() - startedAt.getTime()],
    ...[upload.marginal ?? false, upload.partial ?? false, upload.simulated ?? false],
    ...[upload.slot_key, upload.operated_by || null, known.operated_by_id, docstring],
    ...[JSON.stringify(metadata ?? {}), JSON.stringify(detail)],
  ]);
  return inserted as { seq: number; unit_id: string };
}

const INSERT_RESULTS = `
  WITH new_phases AS (
    INSERT INTO phases (run_seq, position, name, outcome, started_at, ended_at, retry_count, is_final, detail)
    SELECT $1, place - 1, name, outcome, to_timestamp(started / 1000), to_timestamp(ended / 1000), retries, is_final, detail
    FROM unnest($3::text[], $4::phase_outcome[], $5::float8[], $6::float8[], $7::int[], $8::bool[], $9::json[])
      WITH ORDINALITY AS p(name, outcome, started, ended, retries, is_final, detail, place)),
  new_logs AS (
    INSERT INTO logs (run_seq, position, level, at, line_number, message, source_file, detail)
    SELECT $1, place - 1, level, to_timestamp(at / 1000), line, message, file, detail
    FROM unnest($10::log_level[], $11::float8[], $12::float8[], $13::text[], $14::text[], $15::json[])
      WITH ORDINALITY AS l(level, at, line, message, file, detail, place))
  INSERT INTO measurements (
    run_seq, position, started_at, definition_id, phase_position, is_final, outcome, kind, marginal, value, text, detail)
  SELECT $1, place - 1, $2, definition, phase, is_final, outcome, kind, marginal, value, text, detail
  FROM unnest($16::int[], $17::int[], $18::bool[], $19::check_outcome[], $20::measurement_kind[], $21::bool[],
              $22::float8[], $23::text[], $24::json[])
    WITH ORDINALITY AS m(definition, phase, is_final, outcome, kind, marginal, value, text, detail, place)`;

/** An array of numbers, booleans or enum words. They need no quoting, which is most of the driver's cost. */
function plain<Item>(items: readonly Item[], pick: (item: Item) => number | boolean | string | null): string {
  return `{${items.map((item) => pick(item) ?? "NULL").join(",")}}`;
}

/** `unnest` reads a missing array as a column of nulls. */
function sparse<Item>(items: readonly Item[], pick: (item: Item) => string | object | null): unknown[] | null {
  const values = items.map(pick);
  return values.some((value) => value !== null) ? values : null;
}

function json(detail: object | null): string | null {
  return detail && JSON.stringify(detail);
}

export async function insertResults(
  connection: PoolClient,
  seq: number,
  { upload, rows, definitionIds }: NewRun,
): Promise<void> {
  const { phases, measurements } = rows;
  const logs = upload.logs ?? [];
  await selectPrepared(connection, INSERT_RESULTS, [
    seq,
    dateOf(upload.started_at),
    phases.map((phase) => phase.name),
    plain(phases, (phase) => phase.outcome),
    plain(phases, (phase) => phase.startedMs),
    plain(phases, (phase) => phase.endedMs),
    plain(phases, (phase) => phase.retryCount),
    plain(phases, (phase) => phase.isFinal),
    sparse(phases, (phase) => json(phase.detail)),
    plain(logs, (log) => log.level),
    plain(logs, (log) => dateOf(log.timestamp).getTime()),
    plain(logs, (log) => log.line_number),
    logs.map((log) => log.message),
    logs.map((log) => log.source_file),
    sparse(logs, ({ level, timestamp, line_number, message, source_file, ...detail }) => json(orNull(detail))),
    plain(definitionIds, (id) => id),
    plain(measurements, ({ phasePosition }) => phasePosition),
    plain(measurements, ({ phase }) => phase.isFinal),
    plain(measurements, ({ split }) => split.outcome),
    plain(measurements, ({ split }) => split.kind),
    plain(measurements, ({ split }) => split.marginal),
    plain(measurements, ({ split }) => split.value),
    sparse(measurements, ({ split }) => split.text),
    sparse(measurements, ({ split }) => json(split.detail)),
  ]);
  for (const [position, { split }] of measurements.entries()) {
    for (const { axis, data } of split.series) {
      const insert = "INSERT INTO series (run_seq, measurement_position, axis, data) VALUES ($1, $2, $3, $4)";
      await selectPrepared(connection, insert, [seq, position, axis, data]);
    }
  }
}
