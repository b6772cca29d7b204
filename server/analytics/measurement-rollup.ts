import type { Pool } from "pg";
import type { ValueKind } from "../../core/api/analytics-figures.ts";
import type { Spec } from "../../core/statistics/readings.ts";
import { addValue, emptySummary, isUsable, type Summary } from "../../core/statistics/summary.ts";
import { select } from "../database/sql.ts";
import type { RollupKind } from "./rollups.ts";

export interface Definition extends Spec {
  id: number;
  phase_name: string;
  name: string;
  label: string;
}

export const DEFINITION_COLUMNS =
  "id, phase_name, name, coalesce(label, name) AS label, units, lower_limit, upper_limit";

/** One measurement, under one unit of measure and one pair of limits. */
export interface Stretch {
  definition: Definition;
  kinds: Partial<Record<ValueKind, number>>;
  failed: number;
  all: Summary;
  passing: Summary;
}

export function stretchKey({ phase_name, name, units, lower_limit, upper_limit }: Definition): string {
  return JSON.stringify([phase_name, name, units, lower_limit, upper_limit]);
}

/** A run's measurements as columns. JSON writes NaN and the infinities as text. */
interface RunColumns {
  definitions: number[];
  values: (number | string | null)[];
  failed: boolean[];
  /** Null where all are numeric. */
  kinds: ValueKind[] | null;
}

// A row for each value would cost the driver five times as much.
const COLUMNS = `
  SELECT m.* FROM unnest($1::int[]) WITH ORDINALITY AS r(seq, place), LATERAL (
    SELECT to_json(array_agg(definition_id)) AS definitions, to_json(array_agg(value)) AS values,
      to_json(array_agg(outcome = 'FAIL')) AS failed,
      CASE WHEN bool_or(kind <> 'numeric') THEN to_json(array_agg(kind)) END AS kinds
    FROM (SELECT * FROM measurements WHERE run_seq = r.seq AND is_final ORDER BY position) ordered
    HAVING count(*) > 0) m
  ORDER BY r.place`;

/** Definitions that differ only in their wording share a stretch. */
async function stretchesByDefinition(pool: Pool, runs: RunColumns[]): Promise<Map<number, Stretch>> {
  const ids = new Set<number>();
  for (const run of runs) for (const id of run.definitions) ids.add(id);
  const definitions = await select<Definition>(
    pool,
    `SELECT ${DEFINITION_COLUMNS} FROM measurement_definitions WHERE id = ANY($1) ORDER BY id DESC`,
    [[...ids]],
  );
  const byKey = new Map<string, Stretch>();
  return new Map(
    definitions.map((definition) => {
      const key = stretchKey(definition);
      const stretch = byKey.get(key) ?? {
        definition,
        kinds: {},
        failed: 0,
        all: emptySummary(),
        passing: emptySummary(),
      };
      byKey.set(key, stretch);
      return [definition.id, stretch];
    }),
  );
}

/** In the order of their last usable values, so the last stretch of a measurement has its latest limits. */
async function summarise(pool: Pool, runSeqs: number[]): Promise<Stretch[]> {
  const runs = await select<RunColumns>(pool, COLUMNS, [runSeqs]);
  const stretches = await stretchesByDefinition(pool, runs);
  const lastSeen = new Map<Stretch, number>();
  let seen = 0;
  for (const { definitions, values, failed, kinds } of runs) {
    for (const [at, id] of definitions.entries()) {
      const stretch = stretches.get(id);
      if (!stretch) continue;
      const [kind, value] = [kinds?.[at] ?? "numeric", Number(values[at])];
      stretch.kinds[kind] = (stretch.kinds[kind] ?? 0) + 1;
      if (failed[at]) stretch.failed += 1;
      if (kind !== "numeric" || !isUsable(value)) continue;
      addValue(stretch.all, value);
      if (!failed[at]) addValue(stretch.passing, value);
      lastSeen.set(stretch, ++seen);
    }
  }
  return [...new Set(stretches.values())].sort((a, b) => (lastSeen.get(a) ?? 0) - (lastSeen.get(b) ?? 0));
}

export const MEASUREMENT_ROLLUP: RollupKind<Stretch[]> = { name: "measurements 1", counted: "first", summarise };
