import {
  CAPABILITY_DEFINITIONS,
  CHART_DEFINITIONS,
  COMPARISON_DEFINITIONS,
  FAILURE_DEFINITIONS,
  PHASE_DEFINITIONS,
  TRIAL_DEFINITIONS,
  YIELD_DEFINITIONS,
} from "../../core/statistics/definitions.ts";
import { numbersOf } from "../../core/statistics/readings.ts";
import type { Handlers } from "../api/handler.ts";
import { compare } from "./compare.ts";
import { readFailures } from "./failures.ts";
import { readDeploymentMarks } from "./groups.ts";
import { readMeasurement } from "./measurement.ts";
import { readOverview } from "./overview.ts";
import { readPhases } from "./phases.ts";
import { rankMeasurements } from "./ranking.ts";
import { definitionsOf, readReadings } from "./readings.ts";
import { type Scope, scopeOf, timelineOf, windowOf } from "./scope.ts";
import { readYield, readYieldOverTime } from "./tally.ts";
import { tryLimits } from "./try-limits.ts";
import { readWaveforms } from "./waveforms.ts";

function basisOf(scope: Scope, ...definitions: Record<string, string>[]) {
  return { window: windowOf(scope), definitions: Object.assign({}, ...definitions) as Record<string, string> };
}

export const analyticsHandlers = {
  async "analytics.yield"(call, input) {
    const scope = await scopeOf(call, input);
    return { ...(await readYield(scope)), ...basisOf(scope, YIELD_DEFINITIONS) };
  },

  async "analytics.overview"(call) {
    return { ...(await readOverview(call)), definitions: { ...YIELD_DEFINITIONS, ...FAILURE_DEFINITIONS } };
  },

  async "analytics.procedure"(call, input) {
    const scope = await scopeOf(call, input);
    const [figures, deployments, failures, phases] = await Promise.all([
      timelineOf(scope, input.period_length).then((timeline) => readYieldOverTime(scope, timeline)),
      readDeploymentMarks(scope),
      readFailures(scope),
      readPhases(scope),
    ]);
    const basis = basisOf(scope, YIELD_DEFINITIONS, FAILURE_DEFINITIONS, PHASE_DEFINITIONS);
    return { ...figures, shows_simulated: scope.showsSimulated, deployments, failures, phases, ...basis };
  },

  async "analytics.capability"(call, input) {
    const scope = await scopeOf(call, input);
    const readings = await readReadings(scope, await definitionsOf(scope, input));
    return { ...numbersOf(readings, input.pool_limits).figures, ...basisOf(scope, CAPABILITY_DEFINITIONS) };
  },

  async "analytics.measurement"(call, input) {
    const scope = await scopeOf(call, input);
    return { ...(await readMeasurement(scope, input)), ...basisOf(scope, CAPABILITY_DEFINITIONS, CHART_DEFINITIONS) };
  },

  async "analytics.measurements"(call, input) {
    const scope = await scopeOf(call, input);
    return { data: await rankMeasurements(scope, input), ...basisOf(scope, CAPABILITY_DEFINITIONS) };
  },

  async "analytics.waveforms"(call, input) {
    const scope = await scopeOf(call, input);
    const data = "The series of the latest runs, and of the latest in which it failed. Thinning keeps every extreme.";
    return { data: await readWaveforms(scope, input), ...basisOf(scope, { data }) };
  },

  async "analytics.compare"(call, input) {
    const scope = await scopeOf(call, input);
    const figure = input.phase_name === undefined ? YIELD_DEFINITIONS : CAPABILITY_DEFINITIONS;
    return { ...(await compare(scope, input)), ...basisOf(scope, figure, COMPARISON_DEFINITIONS) };
  },

  async "analytics.try_limits"(call, input) {
    const scope = await scopeOf(call, input);
    return { ...(await tryLimits(scope, input)), ...basisOf(scope, TRIAL_DEFINITIONS) };
  },
} satisfies Handlers;
