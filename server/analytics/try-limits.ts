import type { ChangedUnit, LimitTrial, TrialResult } from "../../core/api/analytics-trials.ts";
import type { ParsedInputOf } from "../../core/api/table.ts";
import { ratio } from "../../core/statistics/intervals.ts";
import { kindOf, type Reading } from "../../core/statistics/readings.ts";
import { meetsTrial, type PastRun, type Retried, valueRead, verdictOnceMended } from "../../core/statistics/retrial.ts";
import { asJsonNumber } from "../runs/packed-series.ts";
import type { Definition } from "./measurement-rollup.ts";
import { type FirstRun, readFirstRuns, readPastRuns, readSkipped } from "./past-runs.ts";
import { definitionsOf, readReadings, readRunNames } from "./readings.ts";
import type { ProcedureScope } from "./scope.ts";

interface Change {
  change: ChangedUnit["change"];
  reading: Reading;
}

function whyNotTried(trial: LimitTrial, readings: Reading[]): string | undefined {
  if (trial.validators?.some(({ operator }) => !operator)) return "It has a custom check, and the server runs no code.";
  const kind = kindOf(readings);
  if (kind === "empty") return "No matching run has a value for it.";
  if (kind === "multidimensional" || kind === "json")
    return "It is a series or an object. Only single values are judged again.";
  return kind !== "numeric" && !trial.validators ? "Its values are not numbers." : undefined;
}

/** What the trials make of each run, by its `seq`. */
async function retry(scope: ProcedureScope, trials: LimitTrial[]) {
  const byRun = new Map<number, Retried>();
  const not_tried: TrialResult["not_tried"] = [];
  for (const trial of trials) {
    const { phase_name, measurement_name } = trial;
    const all = await readReadings(scope, await definitionsOf(scope, trial));
    const units = trial.units === undefined ? all.at(-1)?.spec.units : trial.units;
    const readings = all.filter(({ spec }) => spec.units === units);
    const reason =
      readings.length === 0 && all.length > 0
        ? "Its past values are in another unit of measure."
        : whyNotTried(trial, readings);
    if (reason) not_tried.push({ phase_name, measurement_name, reason });
    else await judgeInto(byRun, scope, trial, readings);
  }
  return { byRun, not_tried, tried: trials.length - not_tried.length };
}

async function judgeInto(
  byRun: Map<number, Retried>,
  { pool }: ProcedureScope,
  trial: LimitTrial,
  readings: Reading[],
) {
  const broken = new Set(readings.filter((reading) => !meetsTrial(reading, trial)));
  const skipped = await readSkipped(
    pool,
    [...broken].filter(({ failed }) => !failed),
  );
  let previousRun: number | undefined;
  for (const reading of readings) {
    const { run_seq, position, failed } = reading;
    if (skipped.size > 0 && skipped.has(`${run_seq} ${position}`)) continue;
    const retried = byRun.get(run_seq) ?? { broken: [], mended: [], measured: 0 };
    byRun.set(run_seq, retried);
    if (run_seq !== previousRun) retried.measured += 1;
    previousRun = run_seq;
    if (broken.has(reading)) retried.broken.push(reading);
    else if (failed) retried.mended.push(reading);
  }
}

/** For each run, the passing run before it, or else the first: most likely of the same version of the procedure. */
function nearestPassing(runs: FirstRun[]): Map<number, number | undefined> {
  let nearest = runs.find(({ passed }) => passed)?.seq;
  const byFailedRun = new Map<number, number | undefined>();
  for (const { seq, passed } of runs) {
    if (passed) nearest = seq;
    else byFailedRun.set(seq, nearest);
  }
  return byFailedRun;
}

/** The failed runs that break no limit on trial, and in which a failed value would pass. */
async function changesOfFailed({ pool }: ProcedureScope, runs: FirstRun[], byRun: Map<number, Retried>, tried: number) {
  const hopeful = [...nearestPassing(runs)].flatMap(([seq, passingSeq]) => {
    const retried = byRun.get(seq);
    return retried?.mended.length && retried.broken.length === 0 ? { seq, passingSeq, retried } : [];
  });
  const past = await readPastRuns(
    pool,
    hopeful.flatMap(({ seq, passingSeq }) => [seq, passingSeq ?? seq]),
  );
  return hopeful
    .filter(({ seq }) => past.has(seq))
    .flatMap(({ seq, passingSeq, retried }): Change[] => {
      const verdict = verdictOnceMended(past.get(seq) as PastRun, retried.mended, past.get(passingSeq ?? -1));
      if (verdict === "fail") return [];
      const change = verdict === "pass" && retried.measured === tried ? "newly_passing" : "stopped_early";
      return [{ change, reading: retried.mended[0] as Reading }];
    });
}

async function namedChanges({ pool }: ProcedureScope, changes: Change[]): Promise<ChangedUnit[]> {
  const runs = await readRunNames(
    pool,
    changes.map(({ reading }) => reading.run_seq),
  );
  return changes.flatMap(({ change, reading }) => {
    const run = runs.get(reading.run_seq);
    if (!run) return [];
    const { name, units } = reading.spec as Definition;
    const value =
      reading.kind === "numeric" ? asJsonNumber(reading.value) : (valueRead(reading) as ChangedUnit["value"]);
    return { change, ...run, started_at: new Date(reading.at).toISOString(), measurement_name: name, value, units };
  });
}

export async function tryLimits(asked: ProcedureScope, { limits, limit }: ParsedInputOf<"analytics.try_limits">) {
  const scope: ProcedureScope = { ...asked, filters: { ...asked.filters, counted: "first" } };
  const [runs, { byRun, not_tried, tried }] = await Promise.all([readFirstRuns(scope), retry(scope, limits)]);
  const passed = runs.filter((run) => run.passed);
  const failing = passed.flatMap(({ seq }): Change[] => {
    const reading = byRun.get(seq)?.broken[0];
    return reading ? [{ change: "newly_failing", reading }] : [];
  });
  const hopeful = await changesOfFailed(scope, runs, byRun, tried);
  const passing = hopeful.filter(({ change }) => change === "newly_passing");
  const stopped = hopeful.filter(({ change }) => change === "stopped_early");
  const lacking = runs.filter(({ seq }) => {
    const { measured = 0, broken = [], mended = [] } = byRun.get(seq) ?? {};
    return measured < tried && broken.length + mended.length === 0;
  });
  const wouldPass = passed.length - failing.length + passing.length;
  const latest = [failing, passing, stopped].flatMap((changes) => changes.toReversed().slice(0, limit));
  return {
    units: runs.length,
    first_pass_yield: ratio(passed.length, runs.length),
    first_pass_yield_with_limits: ratio(wouldPass, runs.length),
    first_pass_yield_at_best: ratio(wouldPass + stopped.length, runs.length),
    newly_failing: failing.length,
    newly_passing: passing.length,
    stopped_early: stopped.length,
    not_reached: lacking.filter((run) => !run.passed).length,
    not_measured: lacking.filter((run) => run.passed).length,
    changed: await namedChanges(scope, latest),
    not_tried,
  };
}
