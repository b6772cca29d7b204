/** What the groups of each split are called, and the filters that find their runs. */
import type { DeploymentMark } from "../../core/api/analytics-figures.ts";
import type { Split } from "../../core/api/run-filters.ts";
import { select } from "../database/sql.ts";
import { conditionsOf, type ProcedureScope } from "./scope.ts";

export interface Group {
  key: string | null;
  label: string;
  filters: Record<string, string>;
}

/**
 * SQL for a deployment's version and commit. Runs name a deployment even after it is deleted. Given plain equality,
 * Postgres would look for one of its runs from the start of the table, and the newest deployment's are at the end.
 */
function deploymentLabel(id: string): string {
  return `concat_ws(' · ',
    (SELECT (SELECT tag FROM procedure_versions WHERE id = version_id) FROM runs
     WHERE deployment_id BETWEEN ${id} AND ${id} ORDER BY deployment_id LIMIT 1),
    left(coalesce((SELECT commit_sha FROM deployments WHERE id = ${id}), ${id}::text), 7))`;
}

const byText = (filter: string) =>
  `SELECT key, key AS label, json_build_object('${filter}', key) AS filters FROM unnest($1::text[]) AS key`;

const NAMES: Record<Split, string> = {
  station: `SELECT id AS key, name AS label, json_build_object('created_by_station_ids', id) AS filters
    FROM stations WHERE id = ANY($1)`,
  slot: byText("slot_keys"),
  batch: `SELECT id AS key, number AS label, json_build_object('batch_numbers', number) AS filters
    FROM batches WHERE id = ANY($1)`,
  revision: `SELECT v.id AS key, p.number || ' rev ' || v.number AS label,
      json_build_object('part_numbers', p.number, 'revision_numbers', v.number) AS filters
    FROM revisions v JOIN parts p ON p.id = v.part_id WHERE v.id = ANY($1)`,
  operator: byText("operators"),
  deployment: `SELECT named AS key, ${deploymentLabel("named")} AS label, json_build_object('deployment_ids', named) AS filters
    FROM unnest($1::uuid[]) AS named`,
};

export async function nameGroups({ pool }: ProcedureScope, split: Split, keys: (string | null)[]): Promise<Group[]> {
  const named = await select<Group>(pool, NAMES[split], [keys.filter((key) => key !== null)]);
  const byKey = new Map(named.map((group) => [group.key, group]));
  return keys.map((key) => byKey.get(key) ?? { key, label: `No ${split}`, filters: { lacking: split } });
}

/** Where each deployment's runs begin, but for the one that the matching runs begin with. */
export async function readDeploymentMarks(scope: ProcedureScope): Promise<DeploymentMark[]> {
  const where = conditionsOf(scope);
  // A preview that is not in the figures is no reason for them to move.
  if (!scope.filters.environments && !scope.filters.deployment_ids)
    where.add("r.environment IS NULL OR r.environment = 'production'");
  const marks = await select<{ id: string | null; label: string; first: Date }>(
    scope.pool,
    `SELECT named AS id, ${deploymentLabel("named")} AS label, first FROM (
       SELECT deployment_id AS named, min(started_at) AS first FROM runs r WHERE ${where} GROUP BY 1) firsts
     ORDER BY first`,
    where.values,
  );
  return marks.slice(1).flatMap(({ id, label, first }) => (id ? { id, label, first_run_at: first.toISOString() } : []));
}
