export const NELSON_RULES = {
  1: "A point beyond 3 sigma",
  2: "9 in a row on one side of the centre",
  3: "6 in a row rising, or falling",
  4: "14 in a row zigzagging",
  5: "2 of 3 beyond 2 sigma, on one side",
  6: "4 of 5 beyond 1 sigma, on one side",
  7: "15 in a row within 1 sigma",
  8: "8 in a row beyond 1 sigma, on both sides",
} as const;
export type NelsonRule = keyof typeof NELSON_RULES;

export const NELSON_RULE_NUMBERS = Object.keys(NELSON_RULES).map(Number) as NelsonRule[];

/** Distances from the centre in sigmas, read by position. Before the first point they are NaN, which fits no pattern. */
type Scores = (at: number) => number;

function everyOfLast(count: number, at: number, holds: (at: number) => boolean): boolean {
  for (let back = 0; back < count; back++) if (!holds(at - back)) return false;
  return true;
}

/** How many of the last `count` points are beyond `sigmas` on the side of the newest. None unless it is itself. */
function beyondOnItsSide(z: Scores, at: number, count: number, sigmas: number): number {
  if (Math.abs(z(at)) <= sigmas) return 0;
  let beyond = 0;
  for (let back = 0; back < count; back++) if (z(at - back) * Math.sign(z(at)) > sigmas) beyond += 1;
  return beyond;
}

const step = (z: Scores, at: number) => Math.sign(z(at) - z(at - 1));

const COMPLETES: Record<NelsonRule, (z: Scores, at: number) => boolean> = {
  1: (z, at) => Math.abs(z(at)) > 3,
  2: (z, at) => everyOfLast(9, at, (each) => z(each) * z(at) > 0),
  3: (z, at) => everyOfLast(5, at, (each) => step(z, each) * step(z, at) > 0),
  4: (z, at) => everyOfLast(12, at, (each) => step(z, each) * step(z, each - 1) < 0),
  5: (z, at) => beyondOnItsSide(z, at, 3, 2) >= 2,
  6: (z, at) => beyondOnItsSide(z, at, 5, 1) >= 4,
  7: (z, at) => everyOfLast(15, at, (each) => Math.abs(z(each)) < 1),
  8: (z, at) => everyOfLast(8, at, (each) => Math.abs(z(each)) > 1) && beyondOnItsSide(z, at, 8, 1) < 8,
};

/**
 * The rules that each value breaks, by its position; a value that breaks none is absent. The point that completes a
 * pattern is flagged, and so is each that extends it. A tie ends a trend, and exactly 3 sigma is no signal.
 */
export function nelsonSignals(
  values: readonly number[],
  { centre, sigma }: { centre: number; sigma: number },
  rules: readonly NelsonRule[] = NELSON_RULE_NUMBERS,
): Map<number, NelsonRule[]> {
  const signals = new Map<number, NelsonRule[]>();
  if (!(sigma > 0)) return signals;
  const scores = Float64Array.from(values, (value) => (value - centre) / sigma);
  const z: Scores = (at) => (at < 0 ? Number.NaN : (scores[at] as number));
  for (const rule of rules) {
    const completes = COMPLETES[rule];
    for (let at = 0; at < scores.length; at++) {
      if (completes(z, at)) signals.set(at, [...(signals.get(at) ?? []), rule]);
    }
  }
  return signals;
}
