// Fills a database with a line's history by set-based SQL, as ingest would have left it, and builds the indexes after.
import type { Pool } from "pg";
import { select } from "../../server/database/sql.ts";

export const PHASES = 10;
export const MEASUREMENTS = 100;
/** The run before every run of this many fails, and that run is its retest. */
const RETEST_EVERY = 13;

export interface Line {
  procedureId: string;
  runs: number;
  runsADay: number;
}

/** Runs are numbered back from the end of today, so a shorter history is the end of a longer one. */
function statementsOf({ procedureId, runs, runsADay }: Line): string[] {
  const perPhase = MEASUREMENTS / PHASES;
  const id = (kind: string, number: string) => `md5('${kind}' || ${number})::uuid`;
  const start = `date_trunc('day', now()) + interval '1 day' - back * interval '1 day' / ${runsADay}`;
  const isRetest = `back % ${RETEST_EVERY} = 1 AND back < ${runs}`;
  const fails = `back % ${RETEST_EVERY} = 2`;
  const unit = `CASE WHEN ${isRetest} THEN back + 1 ELSE back END`;
  const backwards = `generate_series(${runs}, 1, -1) AS back`;
  const failsAt = (place: string) => `(r.outcome = 'FAIL' AND ${place})`;
  const culprit = `(r.seq * 7 % ${MEASUREMENTS})`;
  return [
    `INSERT INTO stations (id, name) SELECT ${id("station", "n")}, 'Station ' || n FROM generate_series(0, 7) AS n`,
    `INSERT INTO parts (id, number, key, name) VALUES (${id("part", "0")}, 'PCB', 'pcb', 'PCB')`,
    `INSERT INTO revisions (id, part_id, number, key) SELECT ${id("revision", "n")}, ${id("part", "0")}, n, n FROM generate_series(0, 1) AS n`,
    `INSERT INTO batches (id, number, key) SELECT ${id("batch", "n")}, n, n FROM generate_series(0, ${runs} / 500) AS n`,
    `INSERT INTO measurement_definitions (id, procedure_id, fingerprint, phase_name, name, units, lower_limit, upper_limit, declared)
     SELECT 1000000 + n, '${procedureId}', n, 'Phase ' || n / ${perPhase}, 'rail_' || n, 'V', 3.2, 3.4, json_build_object('name', 'rail_' || n)
     FROM generate_series(0, ${MEASUREMENTS - 1}) AS n`,
    `INSERT INTO units (id, serial_number, key, revision_id, batch_id)
     SELECT ${id("unit", "back")}, 'SN-' || back, 'sn-' || back, ${id("revision", "back % 2")}, ${id("batch", "back / 500")}
     FROM ${backwards} WHERE NOT (${isRetest})`,
    `INSERT INTO runs (id, procedure_id, unit_id, revision_id, batch_id, deployment_id, created_by_station_id, slot_key, operator,
       outcome, yield_role, has_siblings, started_at, ended_at, duration_ms, detail)
     SELECT gen_random_uuid(), '${procedureId}', ${id("unit", unit)}, ${id("revision", `${unit} % 2`)}, ${id("batch", `${unit} / 500`)},
       ${id("deployment", "back / 4000")}, ${id("station", "back % 8")}, 'slot-' || back / 8 % 4, 'Operator ' || back / 100 % 12,
       (CASE WHEN ${fails} THEN 'FAIL' ELSE 'PASS' END)::run_outcome, (CASE WHEN ${fails} THEN 'failed' ELSE 'passed' END)::yield_role,
       ${fails} OR ${isRetest}, ${start}, ${start} + interval '30 seconds', 29000 + 2000 * random(),
       json_build_object('serial_number', 'SN-' || ${unit}, 'part_number', 'PCB', 'format_version', 1, 'procedure_name', 'Benchmark',
         'execution_id', gen_random_uuid(), 'deployment_id', ${id("deployment", "back / 4000")}, 'slot_name', 'Slot', 'plugs', '[]'::json)
     FROM ${backwards}`,
    `INSERT INTO phases (run_seq, position, name, started_at, ended_at, outcome, retry_count, is_final)
     SELECT r.seq, n, 'Phase ' || n, r.started_at + n * interval '3 seconds', r.started_at + (n + random()) * interval '3 seconds',
       CASE WHEN ${failsAt(`${culprit} / ${perPhase} = n`)} THEN 'FAIL'::phase_outcome ELSE 'PASS' END, 0, TRUE
     FROM (SELECT seq, started_at, outcome, generate_series(0, ${PHASES - 1}) AS n FROM runs) r`,
    `INSERT INTO measurements (run_seq, position, started_at, value, definition_id, phase_position, outcome, kind, is_final, marginal)
     SELECT r.seq, n, r.started_at,
       CASE WHEN ${failsAt(`${culprit} = n`)} THEN 3.45 ELSE 3.3 END + (random() + random() + random() - 1.5) / 30,
       1000000 + n, n / ${perPhase}, CASE WHEN ${failsAt(`${culprit} = n`)} THEN 'FAIL'::check_outcome ELSE 'PASS' END, 'numeric', TRUE, FALSE
     FROM (SELECT seq, started_at, outcome, generate_series(0, ${MEASUREMENTS - 1}) AS n FROM runs) r`,
  ];
}

const KEYS_AND_INDEXES = `
  SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS drop,
    format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS create
  FROM pg_constraint WHERE conrelid::regclass::text = ANY($1) AND contype IN ('p', 'f')
  UNION ALL
  SELECT format('DROP INDEX %s', indexrelid::regclass), pg_get_indexdef(indexrelid)
  FROM pg_index WHERE indrelid::regclass::text = ANY($1) AND NOT indisprimary`;

export async function generateHistory(pool: Pool, line: Line): Promise<void> {
  const guards = await select<{ drop: string; create: string }>(pool, KEYS_AND_INDEXES, [["measurements", "phases"]]);
  const work = [
    "SET LOCAL maintenance_work_mem = '512MB'",
    ...guards.map(({ drop }) => drop),
    ...statementsOf(line),
    ...guards.map(({ create }) => create),
  ];
  await pool.query(work.join(";"));
  await pool.query("VACUUM ANALYZE");
  await pool.query("CHECKPOINT");
}
