import type { PoolClient } from "pg";
import { type Actor, createdBy } from "../../accounts/actor.ts";
import { invalid, notFound } from "../../api/refusals.ts";
import type { ServerContext } from "../../context.ts";
import { keyOf } from "../../database/conditions.ts";
import { select } from "../../database/sql.ts";
import { ensureRevision, FIRST_REVISION, UNKNOWN_PART } from "../../parts/ensure-revision.ts";
import { lineageOf } from "../../units/assembly.ts";

export interface SubUnits {
  keys: string[];
  unknown: string[];
  unknownRevisionId?: string;
  lenient: boolean;
}

/** A station's upload is never refused over a sub-unit: an unknown one will be created. */
export async function planSubUnits(
  { db }: ServerContext,
  actor: Actor,
  serials: string[],
  lenient: boolean,
): Promise<SubUnits> {
  const keys = serials.map(keyOf);
  const existing = await db.unit.findMany({ where: { key: { in: keys } }, select: { key: true } });
  const existingKeys = new Set(existing.map(({ key }) => key));
  const unknown = serials.filter((serial) => !existingKeys.has(keyOf(serial)));
  if (unknown[0] === undefined) return { keys, unknown, lenient };
  if (!lenient) throw notFound("Sub-unit", unknown[0]);
  return { keys, unknown, lenient, unknownRevisionId: await ensureRevision(db, actor, UNKNOWN_PART, FIRST_REVISION) };
}

const CREATE = `
  INSERT INTO units (serial_number, key, revision_id, created_by_user_id, created_by_station_id)
  SELECT serial, key, $3, $4, $5 FROM unnest($1::text[], $2::text[]) AS new(serial, key)
  ON CONFLICT (key) DO NOTHING`;

// A run that arrives late does not take a sub-unit back from where a later run put it.
const MOVE = `
  UPDATE units u SET parent_id = $2 WHERE id = ANY($1) AND NOT EXISTS (
    SELECT FROM run_sub_units s JOIN runs r ON r.id = s.run_id WHERE s.unit_id = u.id AND r.started_at > $3)`;

/** The caller holds the lock on assemblies. */
export async function fitSubUnits(
  connection: PoolClient,
  actor: Actor,
  run: { id: string; unitId: string; startedAt: Date },
  { keys, unknown, unknownRevisionId, lenient }: SubUnits,
): Promise<void> {
  if (unknown.length > 0) {
    await connection.query(CREATE, [
      unknown,
      unknown.map(keyOf),
      unknownRevisionId,
      ...Object.values(createdBy(actor)),
    ]);
  }
  const children = await select<{ id: string; serial_number: string }>(
    connection,
    "SELECT id, serial_number FROM units WHERE key = ANY($1)",
    [keys],
  );
  const lineage = await lineageOf(connection, run.unitId);
  const circular = children.find(({ id }) => lineage.includes(id));
  if (circular && !lenient) {
    throw invalid("sub_units", `Unit "${circular.serial_number}" cannot be a sub-unit here: that would make a cycle.`);
  }
  const ids = children.map(({ id }) => id);
  await connection.query(MOVE, [ids.filter((id) => !lineage.includes(id)), run.unitId, run.startedAt]);
  await connection.query("INSERT INTO run_sub_units (run_id, unit_id) SELECT $1, unnest($2::uuid[])", [run.id, ids]);
}
