import type { ValueKind } from "../../core/api/analytics-figures.ts";
import type { RankedMeasurement } from "../../core/api/analytics-measurements.ts";
import type { ParsedInputOf } from "../../core/api/table.ts";
import { capabilityOf } from "../../core/statistics/capability.ts";
import { usualKind } from "../../core/statistics/readings.ts";
import { joinSummaries } from "../../core/statistics/summary.ts";
import { MEASUREMENT_ROLLUP, type Stretch, stretchKey } from "./measurement-rollup.ts";
import { readRollups } from "./rollups.ts";
import type { ProcedureScope } from "./scope.ts";

type Order = Pick<ParsedInputOf<"analytics.measurements">, "sort_by" | "sort_order">;

interface Gathered {
  kinds: Stretch["kinds"];
  failed: number;
  stretches: Map<string, Stretch>;
  /** That of the latest usable value. */
  latest: Stretch;
}

function gather(into: Gathered, stretch: Stretch): void {
  for (const [kind, count] of Object.entries(stretch.kinds) as [ValueKind, number][]) {
    into.kinds[kind] = (into.kinds[kind] ?? 0) + count;
  }
  into.failed += stretch.failed;
  const key = stretchKey(stretch.definition);
  const earlier = into.stretches.get(key);
  const joined = earlier
    ? {
        ...stretch,
        all: joinSummaries(earlier.all, stretch.all),
        passing: joinSummaries(earlier.passing, stretch.passing),
      }
    : stretch;
  into.stretches.set(key, joined);
  if (stretch.all.n > 0 || into.latest.all.n === 0) into.latest = joined;
}

function ranked({ kinds, failed, latest }: Gathered): RankedMeasurement {
  const { id: _id, name, ...definition } = latest.definition;
  return {
    ...definition,
    measurement_name: name,
    kind: usualKind(kinds),
    results: Object.values(kinds).reduce((sum, count) => sum + count, 0),
    failed,
    all: capabilityOf(latest.all, definition),
    without_failures: capabilityOf(latest.passing, definition),
  };
}

const SORT_KEYS: Record<Order["sort_by"], (row: RankedMeasurement) => number | string | null> = {
  cpk: ({ all }) => all.cpk,
  ppk: ({ all }) => all.ppk,
  cp: ({ all }) => all.cp,
  pp: ({ all }) => all.pp,
  passing_ppk: ({ without_failures }) => without_failures.ppk,
  n: ({ all, results }) => all.n || results,
  failed: ({ failed, results }) => failed / results,
  name: ({ label }) => label,
  phase: ({ phase_name }) => phase_name,
};

const NATURAL = new Intl.Collator("en", { numeric: true });

function comparing({ sort_by, sort_order }: Order) {
  return (one: RankedMeasurement, other: RankedMeasurement): number => {
    const [a, b] = [SORT_KEYS[sort_by](one), SORT_KEYS[sort_by](other)];
    if (a === b) return NATURAL.compare(one.label, other.label);
    if (a === null || b === null) return a === null ? 1 : -1;
    const rising = typeof a === "number" ? a - Number(b) : NATURAL.compare(a, String(b));
    return sort_order === "asc" ? rising : -rising;
  };
}

export async function rankMeasurements(scope: ProcedureScope, order: Order): Promise<RankedMeasurement[]> {
  const measurements = new Map<string, Gathered>();
  for (const stretch of (await readRollups(scope, MEASUREMENT_ROLLUP)).flat()) {
    const key = `${stretch.definition.phase_name}\0${stretch.definition.name}`;
    const gathered = measurements.get(key) ?? { kinds: {}, failed: 0, stretches: new Map(), latest: stretch };
    measurements.set(key, gathered);
    gather(gathered, stretch);
  }
  return [...measurements.values()].map(ranked).sort(comparing(order));
}
