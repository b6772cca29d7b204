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

export function oneResult(actor: Actor, kind: Kind, id: string): Conditions {
  const { run_seq, position } = resultKey(kind, id);
  const where = runConditions(actor, {});
  where.compare("x.run_seq", "=", run_seq);
  where.compare("x.position", "=", position);
  return where;
}
