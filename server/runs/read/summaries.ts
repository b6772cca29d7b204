import { NIL_ID } from "../../../core/api/fields.ts";
import { isoDuration } from "../../../core/api/iso-duration.ts";
import type { RunSummary } from "../../../core/api/runs.ts";
import type { Actor } from "../../accounts/actor.ts";
import { found } from "../../api/refusals.ts";
import { creatorSql, objectSql, wired } from "../../database/shapes.ts";
import { type Connection, select, selectPrepared } from "../../database/sql.ts";
import { runConditions } from "../filter.ts";

const SUMMARIES = `
  SELECT r.id, r.created_at, r.started_at, r.ended_at, r.duration_ms, r.outcome, r.marginal, r.partial, r.simulated,
    r.slot_key, r.deployment_id, r.environment, r.docstring, r.operator, r.metadata,
    r.detail->>'execution_id' AS execution_id, r.detail->>'slot_name' AS slot_name,
    json_build_object('id', c.id, 'name', c.name, 'version', ${objectSql("procedure_versions", "r.version_id", "tag")}) AS procedure,
    json_build_object(
      'id', u.id, 'serial_number', u.serial_number, 'sample', u.sample, 'batch', ${objectSql("batches", "r.batch_id", "number")},
      'part', json_build_object(
        'id', p.id, 'number', p.number, 'name', p.name, 'revision', json_build_object('id', v.id, 'number', v.number))) AS unit,
    ${objectSql("users", "r.operated_by_id", "name", "email")} AS operated_by, ${creatorSql("r")}
  FROM unnest($1::uuid[]) WITH ORDINALITY AS asked(id, place)
  JOIN runs r ON r.id = asked.id
  JOIN procedures c ON c.id = r.procedure_id
  JOIN units u ON u.id = r.unit_id
  JOIN revisions v ON v.id = r.revision_id
  JOIN parts p ON p.id = v.part_id
  ORDER BY asked.place`;

/** A name is shown to clients that know only `operated_by`. An address of no member is not: it would pass for one. */
function operatorOf({
  operated_by,
  operator,
}: Pick<RunSummary, "operated_by" | "operator">): RunSummary["operated_by"] {
  if (operated_by || !operator || operator.includes("@")) return operated_by;
  return { id: NIL_ID, name: operator, email: null };
}

/** In the order asked, with metadata. */
export async function readSummaries(connection: Connection, ids: string[]): Promise<RunSummary[]> {
  const rows = wired(await selectPrepared<Omit<RunSummary, "duration">>(connection, SUMMARIES, [ids]));
  return rows.map((row) => ({ ...row, operated_by: operatorOf(row), duration: isoDuration(row.duration_ms) }));
}

export interface FoundRun {
  id: string;
  seq: number;
  created_by_station_id: string | null;
}

/** To a station, a run of a procedure that it is not linked to does not exist. */
export async function findRun(connection: Connection, actor: Actor, id: string): Promise<FoundRun> {
  const where = runConditions(actor, { ids: [id] });
  const query = `SELECT id, seq, created_by_station_id FROM runs r WHERE ${where}`;
  const [run] = await select<FoundRun>(connection, query, where.values);
  return found(run, "Run", id);
}
