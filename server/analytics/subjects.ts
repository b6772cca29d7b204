/** The things that can be compared, each as a query with a row for every unit, run or value. */
import type { OutputOf, ParsedInputOf } from "../../core/api/table.ts";
import { NO_SPEC, type Spec } from "../../core/statistics/readings.ts";
import { LARGEST_USABLE } from "../../core/statistics/summary.ts";
import { invalid } from "../api/refusals.ts";
import type { Conditions } from "../database/conditions.ts";
import { select } from "../database/sql.ts";
import { COUNTS } from "../runs/counting.ts";
import { phaseTimesOf } from "./phases.ts";
import { definitionsOf, resultsOf } from "./readings.ts";
import { conditionsOf, type ProcedureScope } from "./scope.ts";
import { attemptsOf } from "./tally.ts";

type Input = ParsedInputOf<"analytics.compare">;

export interface Subject extends Pick<OutputOf<"analytics.compare">, "subject" | "counts" | "shows"> {
  spec: Spec;
  /** In a sentence, what the share and the mean are. */
  words: { share: string; mean: string };
  /** The rest of a query after FROM, in which the run is `r`. */
  from: string;
  where: Conditions;
  /** SQL for whether the row counts toward the share, and for its number or null. */
  hit: string;
  value: string;
}

const FIGURES = {
  first_pass_yield: { subject: "First-pass yield", rows: "is_first", hit: "standing = 'passed'" },
  final_yield: { subject: "Final yield", rows: "is_first", hit: "coalesce(last_retest, standing) = 'passed'" },
  retest_rate: { subject: "Retest rate", rows: "is_first", hit: "last_retest IS NOT NULL" },
  run_yield: { subject: "Run yield", rows: `standing ${COUNTS}`, hit: "standing = 'passed'" },
  cycle_time: { subject: "Cycle time", rows: "standing = 'passed'", hit: "FALSE" },
};

const MILLISECONDS = { ...NO_SPEC, units: "ms" };

function ofFigure(scope: ProcedureScope, figure: Input["figure"]): Subject {
  const { subject, rows, hit } = FIGURES[figure];
  const where = conditionsOf(scope);
  const common = {
    ...{ subject, where, hit, from: `${attemptsOf(scope, where)} r WHERE ${rows}` },
    counts: rows === "is_first" ? "unit" : "run",
    words: { share: subject.toLowerCase(), mean: "mean cycle time" },
  } as const;
  return figure === "cycle_time"
    ? { ...common, shows: "mean", spec: MILLISECONDS, value: "r.duration_ms" }
    : { ...common, shows: "share", spec: NO_SPEC, value: "NULL::float8" };
}

function ofPhase(scope: ProcedureScope, name: string): Subject {
  const where = conditionsOf(scope, "all");
  where.compare("p.name", "=", name);
  return {
    ...{ subject: name, counts: "run", shows: "mean", spec: MILLISECONDS, where, hit: "p.failed", value: "p.ms" },
    words: { share: "failure rate", mean: "mean duration" },
    from: `runs r, ${phaseTimesOf("r.seq")} p WHERE ${where}`,
  };
}

const IS_NUMBER = `m.kind = 'numeric' AND abs(m.value) < '${LARGEST_USABLE}'`;

async function ofMeasurement(scope: ProcedureScope, phase_name: string, measurement_name: string): Promise<Subject> {
  const definitions = await definitionsOf(scope, { phase_name, measurement_name });
  const { from, where } = resultsOf(scope, definitions);
  const [latest] = await select<{ id: number }>(
    scope.pool,
    `SELECT m.definition_id AS id FROM ${from} WHERE ${where} AND ${IS_NUMBER} ORDER BY r.started_at DESC, r.seq DESC LIMIT 1`,
    where.values,
  );
  const { units, lower_limit, upper_limit } = definitions.find(({ id }) => id === latest?.id) ?? NO_SPEC;
  const comparable = definitions.filter((definition) => definition.units === units).map(({ id }) => id);
  return {
    subject: definitions.at(-1)?.label ?? measurement_name,
    counts: "value",
    shows: latest ? "mean" : "share",
    spec: { units, lower_limit, upper_limit },
    words: { share: "failure rate", mean: "mean" },
    from: `${from} WHERE ${where}`,
    where,
    hit: "m.outcome = 'FAIL'",
    value: `CASE WHEN ${IS_NUMBER} AND m.definition_id = ANY(${where.parameter(comparable)}) THEN m.value END`,
  };
}

export async function subjectOf(
  scope: ProcedureScope,
  { figure, phase_name, measurement_name }: Input,
): Promise<Subject> {
  if (phase_name === undefined) {
    if (measurement_name !== undefined) throw invalid("phase_name", "measurement_name needs its phase_name.");
    return ofFigure(scope, figure);
  }
  return measurement_name === undefined
    ? ofPhase(scope, phase_name)
    : ofMeasurement(scope, phase_name, measurement_name);
}
