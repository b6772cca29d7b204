import { dateOf } from "../../../core/api/fields.ts";
import type { RunUpload } from "../../../core/api/runs.ts";
import { type Actor, createdBy } from "../../accounts/actor.ts";
import { keyOf } from "../../database/conditions.ts";
import type { Statement } from "../../database/together.ts";
import { deploymentIdOf, type Known, type References } from "./references.ts";
import type { RunRows } from "./rows.ts";

export interface NewRun {
  id: string;
  actor: Actor;
  upload: RunUpload;
  known: Known;
  references: References;
  rows: RunRows;
  definitionIds: number[];
}

// This locks the unit, so a unit's runs are stored one at a time. Only its latest run may change what it is.
// A row that was inserted, and not updated, has an `xmax` of 0.
const UPSERT_UNIT = `
  INSERT INTO units AS stored (
    first_run_id, last_run_at, created_by_user_id, created_by_station_id, revision_id, batch_id,
    serial_number, key, metadata)
  VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)
  ON CONFLICT (key) DO UPDATE SET
    revision_id = CASE WHEN stored.last_run_at > $2 THEN stored.revision_id ELSE $5 END,
    batch_id = CASE WHEN stored.last_run_at > $2 THEN coalesce(stored.batch_id, $6) ELSE coalesce($6, stored.batch_id) END,
    metadata = CASE WHEN stored.last_run_at > $2 THEN $9 || stored.metadata ELSE stored.metadata || $9 END,
    last_run_at = greatest(stored.last_run_at, $2)
  RETURNING id, batch_id, xmax = 0 AS is_new`;

const INSERT_RUN = `
  INSERT INTO runs (
    id, started_at, created_by_user_id, created_by_station_id, revision_id, batch_id, unit_id,
    procedure_id, version_id, deployment_id, environment, outcome, yield_role, ended_at, duration_ms,
    marginal, partial, simulated, slot_key, operator, operated_by_id, docstring, metadata, detail)
  SELECT $1, $2, $3, $4, $5, coalesce($6, unit.batch_id), unit.id,
    $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, $20, $21, $22, $23
  FROM unit
  RETURNING seq, unit_id, started_at`;

/** The record's fields that no column holds, or that a column holds only as they are now. */
function detailOf({
  id,
  procedure_id,
  outcome,
  started_at,
  ended_at,
  docstring,
  metadata,
  phases,
  logs,
  ...detail
}: RunUpload): object {
  return detail;
}

export function runStatements({
  id,
  actor,
  upload,
  known,
  references,
  rows,
}: NewRun): Record<"unit" | "run", Statement> {
  const [startedAt, endedAt] = [dateOf(upload.started_at), dateOf(upload.ended_at)];
  const shared = [id, startedAt, ...Object.values(createdBy(actor)), references.revisionId, references.batchId];
  const unit = [upload.serial_number, keyOf(upload.serial_number), JSON.stringify(upload.unit_metadata ?? {})];
  const run = [
    ...[upload.procedure_id, references.versionId, deploymentIdOf(upload), known.environment],
    ...[upload.outcome, rows.yieldRole, endedAt, endedAt.getTime() - startedAt.getTime()],
    ...[upload.marginal ?? false, upload.partial ?? false, upload.simulated ?? false],
    ...[upload.slot_key, upload.operated_by || null, known.operated_by_id, upload.docstring],
    ...[JSON.stringify(upload.metadata ?? {}), JSON.stringify(detailOf(upload))],
  ];
  return {
    unit: { text: UPSERT_UNIT, values: [...shared, ...unit] },
    run: { text: INSERT_RUN, values: [...shared, ...run] },
  };
}
