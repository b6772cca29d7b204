import type { Failure } from "../../core/api/analytics-figures.ts";
import { select } from "../database/sql.ts";
import { conditionsOf, type Scope } from "./scope.ts";

const MOST_OF_EACH = 100;

/** Failing phases, then failing measurements, the commonest first. Only failed runs are opened, and they are few. */
export function readFailures(scope: Scope): Promise<Failure[]> {
  const where = conditionsOf(scope, "all");
  return select<Failure>(
    scope.pool,
    `WITH failed AS (
       SELECT r.procedure_id, p.run_seq, p.position, p.name, p.outcome
       FROM (SELECT seq, procedure_id FROM runs r WHERE r.outcome <> 'PASS' AND ${where} OFFSET 0) r,
         LATERAL (SELECT * FROM phases WHERE run_seq = r.seq AND is_final AND outcome IN ('FAIL', 'ERROR') OFFSET 0) p)
     (SELECT procedure_id, name AS phase_name, NULL AS measurement_name, name AS label, count(DISTINCT run_seq)::int AS runs
      FROM failed GROUP BY 1, 2 ORDER BY runs DESC, 2 LIMIT ${MOST_OF_EACH})
     UNION ALL
     (SELECT f.procedure_id, d.phase_name, d.name, coalesce(max(d.label), d.name), count(DISTINCT f.run_seq)::int AS runs
      FROM failed f, LATERAL (
        SELECT definition_id FROM measurements
        WHERE run_seq = f.run_seq AND phase_position = f.position AND outcome = 'FAIL' OFFSET 0) m
      JOIN measurement_definitions d ON d.id = m.definition_id
      GROUP BY 1, 2, 3 ORDER BY runs DESC, 2, 3 LIMIT ${MOST_OF_EACH})`,
    where.values,
  );
}
