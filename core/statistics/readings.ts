import type { MeasurementCapability, ValueKind } from "../api/analytics-figures.ts";
import { capabilityOf, type SpecLimits } from "./capability.ts";
import { remarksOn } from "./remarks.ts";
import { isUsable, summarise } from "./summary.ts";

/** What a value was measured in and held to. */
export interface Spec extends SpecLimits {
  units: string | null;
}

/** One result of one measurement. Lists of them are in time order. */
export interface Reading {
  run_seq: number;
  position: number;
  /** The run's start, in milliseconds. */
  at: number;
  kind: ValueKind;
  /** NaN where it has no number. A boolean is 1 or 0. */
  value: number;
  text: string | null;
  failed: boolean;
  spec: Spec;
}

export const NO_SPEC: Spec = { units: null, lower_limit: null, upper_limit: null };

export function sameLimits(one: SpecLimits, other: SpecLimits): boolean {
  return one.lower_limit === other.lower_limit && one.upper_limit === other.upper_limit;
}

/** The commonest, so that one "ERR" from an instrument does not turn a voltage into text. */
export function usualKind(counts: Partial<Record<ValueKind, number>>): ValueKind {
  const kinds = (Object.entries(counts) as [ValueKind, number][]).filter(([kind]) => kind !== "empty");
  return kinds.sort((a, b) => b[1] - a[1])[0]?.[0] ?? "empty";
}

export function kindOf(readings: readonly Reading[]): ValueKind {
  const counts: Partial<Record<ValueKind, number>> = {};
  for (const { kind } of readings) counts[kind] = (counts[kind] ?? 0) + 1;
  return usualKind(counts);
}

export interface Numbers {
  /** Finite, and in the latest unit of measure. */
  comparable: Reading[];
  /** Those of them that the indices and control limits are of. */
  current: Reading[];
  figures: MeasurementCapability;
}

/** Values are never pooled across units of measure, and across limits only when asked. */
export function numbersOf(readings: readonly Reading[], poolLimits = false): Numbers {
  const numeric = readings.filter(({ kind }) => kind === "numeric");
  const finite = numeric.filter(({ value }) => isUsable(value));
  const { units, lower_limit, upper_limit } = (finite.at(-1) ?? readings.at(-1))?.spec ?? NO_SPEC;
  const spec = { units, lower_limit, upper_limit };
  const comparable = finite.filter((reading) => reading.spec.units === units);
  const current = poolLimits ? comparable : comparable.filter((reading) => sameLimits(reading.spec, spec));
  const capabilityOfSome = (some: Reading[]) => capabilityOf(summarise(some.map(({ value }) => value)), spec);
  const all = capabilityOfSome(current);
  const left_out = {
    not_numeric: readings.length - numeric.length,
    non_finite: numeric.length - finite.length,
    other_units: finite.length - comparable.length,
    other_limits: comparable.length - current.length,
  };
  const without_failures = capabilityOfSome(current.filter(({ failed }) => !failed));
  const figures = { ...all, ...spec, without_failures, left_out, remarks: remarksOn(all, left_out) };
  return { comparable, current, figures };
}
