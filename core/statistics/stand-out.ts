import { logChanceOfMeans, logChanceOfShares, type Share } from "./significance.ts";
import { joinMoments, type Moments, NO_MOMENTS } from "./summary.ts";

/** The chance that any group of any split is named when none really differs. */
const FALSE_ALARMS = 0.01;
const FEWEST_FOR_A_MEAN = 5;
/** With thousands of values every mean differs from every other. A shift under this many sigmas explains nothing. */
const SMALLEST_SHIFT = 0.3;

/** What was seen in one group: how often something happened, and the values. */
export interface Observed {
  share: Share;
  moments: Moments;
}

export const NOTHING_OBSERVED: Observed = { share: { count: 0, total: 0 }, moments: NO_MOMENTS };

export function joinObserved(one: Observed, other: Observed): Observed {
  return {
    share: { count: one.share.count + other.share.count, total: one.share.total + other.share.total },
    moments: joinMoments(one.moments, other.moments),
  };
}

export interface StandOut<Split, Key> {
  split: Split;
  key: Key;
  by: "share" | "mean";
  own: Observed;
  others: Observed;
  /** Of so large a difference by chance alone, after allowing for the number of groups tried. */
  logChance: number;
}

function meanChance(own: Moments, others: Moments): number | undefined {
  if (Math.min(own.n, others.n) < FEWEST_FOR_A_MEAN) return undefined;
  const sigma = Math.sqrt((own.m2 + others.m2) / (own.n + others.n - 2));
  const rounding = 4 * Number.EPSILON * Math.abs(own.mean);
  const matters = Math.abs(own.mean - others.mean) > Math.max(SMALLEST_SHIFT * sigma, rounding);
  return matters ? logChanceOfMeans(own, others) : 0;
}

/** For each group, all the others joined. Taking a group away from the total would lose digits. */
function othersOf(groups: Observed[]): Observed[] {
  function runningTotals(inOrder: Observed[]): Observed[] {
    const totals = [NOTHING_OBSERVED];
    for (const group of inOrder) totals.push(joinObserved(totals.at(-1) as Observed, group));
    return totals;
  }
  const [before, after] = [runningTotals(groups), runningTotals(groups.toReversed()).reverse()];
  return groups.map((_, at) => joinObserved(before[at] as Observed, after[at + 1] as Observed));
}

function testsOf<Split, Key>(split: Split, groups: Map<Key, Observed>): StandOut<Split, Key>[] {
  const rests = othersOf([...groups.values()]);
  // Each of two groups differs from the other alike, so only the smaller is tried.
  const larger = groups.size === 2 ? [...groups.values()].sort((a, b) => a.share.total - b.share.total)[1] : undefined;
  return [...groups].flatMap(([key, own], at) => {
    const others = rests[at] as Observed;
    if (own === larger || others.share.total === 0) return [];
    const hits = own.share.count + others.share.count;
    const isMixed = hits > 0 && hits < own.share.total + others.share.total;
    const chances = [
      { by: "share", logChance: isMixed ? logChanceOfShares(own.share, others.share) : undefined },
      { by: "mean", logChance: meanChance(own.moments, others.moments) },
    ] as const;
    return chances.flatMap(({ by, logChance }) =>
      logChance === undefined ? [] : { split, key, by, own, others, logChance },
    );
  });
}

/** Tries each group against the rest of its split, and names at most one a split, the surest first. */
export function standOuts<Split, Key>(splits: Map<Split, Map<Key, Observed>>): StandOut<Split, Key>[] {
  const tests = [...splits].flatMap(([split, groups]) => testsOf(split, groups));
  const sure = tests
    .map((test) => ({ ...test, logChance: test.logChance + Math.log(tests.length) }))
    .filter(({ logChance }) => logChance < Math.log(FALSE_ALARMS))
    .sort((a, b) => a.logChance - b.logChance);
  return sure.filter((test) => test === sure.find(({ split }) => split === test.split));
}
