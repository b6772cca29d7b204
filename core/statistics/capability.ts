import type { Capability } from "../api/analytics-figures.ts";
import { controlLimitsOf } from "./control-limits.ts";
import { centredIndexInterval, spreadIndexInterval } from "./intervals.ts";
import { isUsable, type Summary, standardDeviation, varies } from "./summary.ts";

/** The usual floor for a process that is in production. */
export const CAPABLE_FROM = 1.33;
/** Below this many values, the interval of an index is wider than ±0.36. */
export const ENOUGH_VALUES = 30;

export interface SpecLimits {
  lower_limit: number | null;
  upper_limit: number | null;
}

export interface Indices {
  /** Cp or Pp. It needs both limits. */
  spread: number | null;
  lower: number | null;
  upper: number | null;
  /** Cpk or Ppk: the worse side, or the only one. */
  centred: number | null;
}

export function indicesOf(mean: number, sigma: number | null, { lower_limit, upper_limit }: SpecLimits): Indices {
  function inThreeSigmas(distance: number): number | null {
    const index = sigma ? distance / (3 * sigma) : Number.NaN;
    return isUsable(index) ? index : null;
  }
  const [lowest, highest] = [lower_limit ?? Number.NaN, upper_limit ?? Number.NaN];
  const [lower, upper] = [inThreeSigmas(mean - lowest), inThreeSigmas(highest - mean)];
  return {
    spread: inThreeSigmas((highest - lowest) / 2),
    lower,
    upper,
    centred: lower === null || upper === null ? (lower ?? upper) : Math.min(lower, upper),
  };
}

function stateOf(summary: Summary, { lower_limit, upper_limit }: SpecLimits): Capability["state"] {
  if (summary.n < 2) return summary.n === 0 ? "no_values" : "one_value";
  if (!varies(summary)) return "no_variation";
  if (lower_limit === null && upper_limit === null) return "no_limits";
  return lower_limit === null || upper_limit === null ? "one_limit" : "complete";
}

export function capabilityOf(summary: Summary, limits: SpecLimits): Capability {
  const { n, mean } = summary;
  const state = stateOf(summary, limits);
  const control = controlLimitsOf(summary);
  const overallSigma = state === "no_variation" ? 0 : standardDeviation(summary);
  const within = indicesOf(mean, control?.sigma ?? null, limits);
  const overall = indicesOf(mean, overallSigma, limits);
  const spreadInterval = ({ spread }: Indices) => (spread === null ? null : spreadIndexInterval(spread, n));
  const centredInterval = ({ centred }: Indices) => (centred === null ? null : centredIndexInterval(centred, n));
  return {
    n,
    state,
    mean: n > 0 ? mean : null,
    min: n > 0 ? summary.min : null,
    max: n > 0 ? summary.max : null,
    sigma_within: control?.sigma ?? null,
    sigma_overall: overallSigma,
    cp: within.spread,
    cpk: within.centred,
    cpl: within.lower,
    cpu: within.upper,
    pp: overall.spread,
    ppk: overall.centred,
    ppl: overall.lower,
    ppu: overall.upper,
    cp_interval: spreadInterval(within),
    cpk_interval: centredInterval(within),
    pp_interval: spreadInterval(overall),
    ppk_interval: centredInterval(overall),
    lcl: control?.lcl ?? null,
    ucl: control?.ucl ?? null,
  };
}
