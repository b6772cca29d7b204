import { isoDuration } from "../../core/api/iso-duration.ts";
import type { OutputOf } from "../../core/api/table.ts";
import type { Metadata } from "../../core/run/parts.ts";
import type { Actor } from "../accounts/actor.ts";
import type { ServerContext } from "../context.ts";
import { CREATION, NUMBERED, objectSql, partOf, REVISION_OF_PART, wired } from "../database/shapes.ts";
import { select } from "../database/sql.ts";
import { runConditions } from "../runs/filter.ts";

type ListedUnit = OutputOf<"units.list">["data"][number];
type RunOfUnit = NonNullable<ListedUnit["last_run"]>;

export const RELATIVE = { id: true, serial_number: true, revision: REVISION_OF_PART } as const;

export function relativeOf<Row extends { revision: Parameters<typeof partOf>[0] }>({ revision, ...unit }: Row) {
  return { ...unit, part: partOf(revision) };
}

/** By unit id, each unit's latest run among those that the actor may see, and among `ids` if given. */
export async function latestRuns(
  { pool }: ServerContext,
  actor: Actor,
  unitIds: string[],
  ids?: string[],
): Promise<Map<string, RunOfUnit>> {
  const where = runConditions(actor, { ids });
  const rows = await select<Omit<RunOfUnit, "duration"> & { unit_id: string; duration_ms: number }>(
    pool,
    `SELECT latest.* FROM unnest(${where.parameter(unitIds)}::uuid[]) AS u(id), LATERAL (
       SELECT r.unit_id, r.id, r.outcome, r.created_at, r.started_at, r.ended_at, r.duration_ms,
         ${objectSql("procedures", "r.procedure_id", "name")} AS procedure
       FROM runs r WHERE r.unit_id = u.id AND ${where} ORDER BY r.started_at DESC, r.seq DESC LIMIT 1) AS latest`,
    where.values,
  );
  return new Map(
    wired(rows).map(({ unit_id, duration_ms, ...run }) => [unit_id, { ...run, duration: isoDuration(duration_ms) }]),
  );
}

export async function readUnits(context: ServerContext, actor: Actor, ids: string[]): Promise<ListedUnit[]> {
  const [units, lastRuns] = await Promise.all([
    context.db.unit.findMany({
      where: { id: { in: ids } },
      select: {
        ...{ ...RELATIVE, ...CREATION, sample: true, metadata: true, batch: NUMBERED },
        parent: { select: RELATIVE },
        children: { select: RELATIVE, orderBy: { key: "asc" } },
      },
    }),
    latestRuns(context, actor, ids),
  ]);
  return units.map(({ parent, children, metadata, created_at, ...unit }) => ({
    ...relativeOf(unit),
    created_at: created_at.toISOString(),
    metadata: metadata as Metadata,
    parent: parent && relativeOf(parent),
    children: children.map(relativeOf),
    last_run: lastRuns.get(unit.id) ?? null,
  }));
}
