import { indexTrace, type Range, thin } from "../display/thinning.ts";
import type { SpecLimits } from "./capability.ts";
import { type ControlLimits, controlLimitsOf } from "./control-limits.ts";
import { bulkOf } from "./histogram.ts";
import { NELSON_RULE_NUMBERS, NELSON_RULES, type NelsonRule, nelsonSignals } from "./nelson-rules.ts";
import { type Numbers, type Reading, sameLimits } from "./readings.ts";
import { summarise } from "./summary.ts";

/** Thinning keeps up to four points of each. */
const COLUMNS = 250;

export interface ChartPoint {
  /** Its place among all the values, from 0. */
  index: number;
  reading: Reading;
  moving_range: number | null;
  rules: NelsonRule[];
}

export interface ControlChart {
  count: number;
  bulk: Range;
  /** They hold from the value at `from_index`. */
  control: (ControlLimits & { n: number; from_index: number }) | null;
  points: ChartPoint[];
  signals: { rule: NelsonRule; pattern: string; points: number }[];
  limits: (SpecLimits & { from_index: number })[];
}

function extremesOf(values: number[]): number[] {
  if (values.length <= 4 * COLUMNS) return [...values.keys()];
  return thin(indexTrace([...values.keys()], values), { min: 0, max: values.length - 1 }, COLUMNS);
}

/** Limits that change with every unit are given only at the points that are drawn. */
function limitSteps(readings: Reading[], drawn: number[]): ControlChart["limits"] {
  const changesAmong = (indices: number[]) =>
    indices.flatMap((from_index, at) => {
      const { lower_limit, upper_limit } = (readings[from_index] as Reading).spec;
      const previous = at === 0 ? undefined : readings[indices[at - 1] as number];
      return previous && sameLimits(previous.spec, { lower_limit, upper_limit })
        ? []
        : { from_index, lower_limit, upper_limit };
    });
  const steps = changesAmong([...readings.keys()]);
  return steps.length <= drawn.length ? steps : changesAmong(drawn);
}

/** With `baselineUntil`, the control limits come from the values up to then, and are frozen for the rest. */
export function controlChartOf({ comparable, current }: Numbers, baselineUntil = Infinity): ControlChart {
  const baseline = summarise(current.filter(({ at }) => at <= baselineUntil).map(({ value }) => value));
  const control = controlLimitsOf(baseline);
  const currentValues = current.map(({ value }) => value);
  const signals = control ? nelsonSignals(currentValues, control) : new Map<number, NelsonRule[]>();
  const rulesOf = new Map([...signals].map(([at, rules]) => [current[at], rules]));
  const values = comparable.map(({ value }) => value);
  const extremes = new Set(extremesOf(values));

  const points: ChartPoint[] = [];
  let rulesBefore: NelsonRule[] = [];
  for (const [index, reading] of comparable.entries()) {
    const rules = rulesOf.get(reading) ?? [];
    const moving_range = index === 0 ? null : Math.abs(reading.value - (values[index - 1] as number));
    const startsSignal = rules.some((rule) => rule === 1 || !rulesBefore.includes(rule));
    const jumps = !!control?.sigma && (moving_range ?? 0) > control.range_ucl;
    if (reading.failed || startsSignal || jumps || extremes.has(index))
      points.push({ index, reading, moving_range, rules });
    rulesBefore = rules;
  }

  const flagged = [...signals.values()].flat();
  return {
    count: comparable.length,
    bulk: bulkOf(Float64Array.from(values).sort()),
    control: control && { ...control, n: baseline.n, from_index: comparable.indexOf(current[0] as Reading) },
    points,
    signals: NELSON_RULE_NUMBERS.map((rule) => ({
      rule,
      pattern: NELSON_RULES[rule],
      points: flagged.filter((each) => each === rule).length,
    })),
    limits: limitSteps(
      comparable,
      points.map(({ index }) => index),
    ),
  };
}
