import type { Attempt } from "./attempts.ts";
import { describeLimits } from "./limits.ts";
import { isSeries, type PageMeasurement } from "./long-series.ts";
import { type Reading, readingsOf } from "./readings.ts";

/** The same thing in two runs. One of them may lack it. */
export interface Pair<Item> {
  key: string;
  a?: Item;
  b?: Item;
}

/** Pairs by key, and where a key repeats, in turn. The order is the first run's, then what only the second has. */
export function paired<Item>(a: Item[], b: Item[], keyOf: (item: Item) => string): Pair<Item>[] {
  const pairs = new Map<string, Pair<Item>>();
  for (const [side, items] of [
    ["a", a],
    ["b", b],
  ] as const) {
    const seen = new Map<string, number>();
    for (const item of items) {
      const turn = (seen.get(keyOf(item)) ?? 0) + 1;
      seen.set(keyOf(item), turn);
      const key = `${turn} ${keyOf(item)}`;
      pairs.set(key, { key, ...pairs.get(key), [side]: item });
    }
  }
  return [...pairs.values()];
}

/** Only the attempts that count toward each verdict. */
export function pairedAttempts(a: Attempt[], b: Attempt[]): Pair<Attempt>[] {
  const counting = (attempts: Attempt[]) => attempts.filter((attempt) => !attempt.replaced);
  return paired(counting(a), counting(b), (attempt) => attempt.name);
}

export function pairedMeasurements({ a, b }: Pair<Attempt>): Pair<PageMeasurement>[] {
  return paired(a?.measurements ?? [], b?.measurements ?? [], (measurement) => measurement.name);
}

/** A series has no one value to set beside another. */
export function pairedReadings({ a, b }: Pair<PageMeasurement>): Pair<Reading>[] {
  const readings = (measurement?: PageMeasurement) => {
    if (!measurement) return [];
    const [own, ...parts] = readingsOf(measurement);
    return [isSeries(measurement) ? { ...own, value: undefined } : own, ...parts];
  };
  return paired(readings(a), readings(b), (reading) => reading.key);
}

export function limitsDiffer({ a, b }: Pair<Reading>): boolean {
  return Boolean(a && b) && describeLimits(a?.validators ?? []) !== describeLimits(b?.validators ?? []);
}

/** More than noise: another outcome, other limits, or a value that is not a number and not the same. */
export function standsOut(pair: Pair<Reading>): boolean {
  const { a, b } = pair;
  if (!a || !b || a.outcome !== b.outcome || Boolean(a.marginal) !== Boolean(b.marginal) || limitsDiffer(pair))
    return true;
  const numeric = typeof a.value === "number" && typeof b.value === "number" && a.unit === b.unit;
  return !numeric && (a.unit !== b.unit || JSON.stringify(a.value) !== JSON.stringify(b.value));
}

/** B less A. Null unless both are finite numbers in one unit. */
export function differenceOf({ a, b }: Pair<Reading>): number | null {
  return typeof a?.value === "number" && typeof b?.value === "number" && a.unit === b.unit ? b.value - a.value : null;
}
