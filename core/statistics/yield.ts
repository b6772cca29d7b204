import type { YieldFigures } from "../api/analytics-figures.ts";
import { ratio, shareInterval } from "./intervals.ts";

/** Counts of some runs, and of the units whose first run is among them. */
export interface Tally {
  units: number;
  first_passed: number;
  finally_passed: number;
  retested: number;
  passed: number;
  failed: number;
  trouble: number;
  partial: number;
  simulated: number;
  preview: number;
  sample: number;
  cycle_time_ms: number | null;
}

export const EMPTY_TALLY: Tally = {
  ...{ units: 0, first_passed: 0, finally_passed: 0, retested: 0, passed: 0, failed: 0, cycle_time_ms: null },
  ...{ trouble: 0, partial: 0, simulated: 0, preview: 0, sample: 0 },
};

export function yieldOf(tally: Tally): YieldFigures {
  const { units, first_passed, finally_passed, retested, passed, failed, cycle_time_ms, ...rest } = tally;
  const { trouble, partial, simulated, preview, sample } = rest;
  const runs = passed + failed;
  return {
    units,
    first_pass_yield: ratio(first_passed, units),
    final_yield: ratio(finally_passed, units),
    retest_rate: ratio(retested, units),
    first_pass_interval: shareInterval(first_passed, units),
    runs,
    passed_runs: passed,
    run_yield: ratio(passed, runs),
    cycle_time_ms,
    trouble_rate: ratio(trouble, runs + trouble),
    left_out: { trouble, partial, simulated, preview, sample },
  };
}
