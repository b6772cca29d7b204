import type { Actor } from "../accounts/actor.ts";
import type { Conditions } from "../database/conditions.ts";
import { objectSql } from "../database/shapes.ts";
import { runConditions } from "./filter.ts";
import { resultKey } from "./result-id.ts";

type Kind = Parameters<typeof resultKey>[0];

/** Joins a table of results, under the alias `x`, to its run `r` and that run's unit `u`. */
export function withRun(table: string): string {
  return `${table} x JOIN runs r ON r.seq = x.run_seq JOIN units u ON u.id = r.unit_id`;
}

export const PROCEDURE_COLUMN = `${objectSql("procedures", "r.procedure_id", "name")} AS procedure`;
export const RUN_COLUMN =
  "json_build_object('id', r.id, 'outcome', r.outcome, 'serial_number', u.serial_number) AS run";

export function filterByIds(where: Conditions, kind: Kind, ids: string[] | undefined): void {
  if (!ids?.length) return;
  const keys = ids.map((id) => resultKey(kind, id));
  const seqs = where.parameter(keys.map((key) => key.run_seq));
  const positions = where.parameter(keys.map((key) => key.position));
  where.add(`(x.run_seq, x.position) IN (SELECT * FROM unnest(${seqs}::int[], ${positions}::int[]))`);
}

export function oneResult(actor: Actor, kind: Kind, id: string): Conditions {
  const where = runConditions(actor, {});
  filterByIds(where, kind, [id]);
  return where;
}
