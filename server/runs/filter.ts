import { millisecondsOf } from "../../core/api/iso-duration.ts";
import type { RunFilters, Split } from "../../core/api/run-filters.ts";
import type { Actor } from "../accounts/actor.ts";
import { keepToLinked } from "../accounts/station-limits.ts";
import { Conditions, literally } from "../database/conditions.ts";
import { filterByMetadata } from "../database/metadata.ts";
import { filterByCounting } from "./counting.ts";
import { filterByResults } from "./result-filter.ts";

export const SPLIT_COLUMNS: Record<Split, string> = {
  station: "created_by_station_id",
  slot: "slot_key",
  batch: "batch_id",
  revision: "revision_id",
  operator: "operator",
  deployment: "deployment_id",
};

/** The start of an id, long enough that it is unlikely to match by chance. */
const ID_START = /^[0-9a-f]{5}[0-9a-f-]{0,31}$/i;

export function filterBySample(where: Conditions, column: string, samples: RunFilters["samples"]): void {
  where.anyOf(`coalesce(${column}::text, 'production')`, samples);
}

export function filterByPart(
  where: Conditions,
  column: string,
  filters: Pick<RunFilters, "part_numbers" | "revision_numbers">,
): void {
  where.nested(
    (clause) => `${column} IN (SELECT v.id FROM revisions v JOIN parts p ON p.id = v.part_id WHERE ${clause})`,
    () => {
      where.matches("p.key", filters.part_numbers);
      where.matches("v.key", filters.revision_numbers);
    },
  );
}

/** For a column that names a row of a table with a `key`. */
export function filterByNumber(where: Conditions, column: string, table: string, patterns: string[] | undefined): void {
  where.nested(
    (clause) => `${column} IN (SELECT id FROM ${table} WHERE ${clause})`,
    () => where.matches("key", patterns),
  );
}

export function filterByDuration(
  where: Conditions,
  milliseconds: string,
  filters: Pick<RunFilters, "duration_min" | "duration_max">,
): void {
  where.compare(milliseconds, ">=", filters.duration_min && millisecondsOf(filters.duration_min));
  where.compare(milliseconds, "<=", filters.duration_max && millisecondsOf(filters.duration_max));
}

function filterByText(where: Conditions, text: string | undefined): void {
  if (!text) return;
  const pattern = literally(text.toLowerCase());
  const bySerial = `r.unit_id IN (SELECT id FROM units WHERE key LIKE ${where.parameter(`%${pattern}%`)})`;
  where.add(ID_START.test(text) ? `${bySerial} OR r.id::text LIKE ${where.parameter(`${pattern}%`)}` : bySerial);
}

/** Conditions on `runs r`, which need no join. A station sees only its linked procedures. */
export function runConditions(actor: Actor, filters: RunFilters, where = new Conditions()): Conditions {
  keepToLinked(where, actor, "r.procedure_id");
  where.anyOf("r.id", filters.ids);
  where.anyOf("r.outcome", filters.outcomes);
  where.anyOf("r.procedure_id", filters.procedure_ids);
  where.anyOf("r.unit_id", filters.unit_ids);
  where.anyOf("r.deployment_id", filters.deployment_ids);
  where.anyOf("r.environment", filters.environments);
  where.anyOf("r.created_by_user_id", filters.created_by_user_ids);
  where.anyOf("r.created_by_station_id", filters.created_by_station_ids);
  where.anyOf("r.operated_by_id", filters.operated_by_ids);
  where.anyOf("r.operator", filters.operators);
  where.anyOf("r.slot_key", filters.slot_keys);
  for (const flag of ["marginal", "partial", "simulated"] as const) where.compare(`r.${flag}`, "=", filters[flag]);
  where.during("r.started_at", filters.started_after, filters.started_before);
  where.during("r.ended_at", filters.ended_after, filters.ended_before);
  where.during("r.created_at", filters.created_after, filters.created_before);
  where.nested(
    (clause) => `r.unit_id IN (SELECT id FROM units WHERE ${clause})`,
    () => {
      where.matches("key", filters.serial_numbers);
      filterBySample(where, "sample", filters.samples);
    },
  );
  filterByPart(where, "r.revision_id", filters);
  filterByNumber(where, "r.batch_id", "batches", filters.batch_numbers);
  filterByNumber(where, "r.version_id", "procedure_versions", filters.procedure_versions);
  filterByDuration(where, "r.duration_ms", filters);
  filterByText(where, filters.search_query);
  filterByResults(where, filters);
  filterByCounting(where, filters);
  for (const split of filters.lacking ?? []) where.add(`r.${SPLIT_COLUMNS[split]} IS NULL`);
  filterByMetadata(where, "r.metadata", filters.metadata);
  return where;
}
