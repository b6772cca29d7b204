import type { ComparedGroup, Finding } from "../../core/api/analytics.ts";
import type { Split } from "../../core/api/run-filters.ts";
import type { ParsedInputOf } from "../../core/api/table.ts";
import { countOf, formatMeasure, formatPercent } from "../../core/display/format-number.ts";
import { indicesOf } from "../../core/statistics/capability.ts";
import { meanInterval, ratio, shareInterval } from "../../core/statistics/intervals.ts";
import { NOTHING_OBSERVED, type Observed, type StandOut, standOuts } from "../../core/statistics/stand-out.ts";
import { standardDeviation } from "../../core/statistics/summary.ts";
import { type Cell, cellReader, groupsBySplit, type Key, observedIn } from "./cells.ts";
import { type Group, nameGroups } from "./groups.ts";
import { type AskedScope, type Timeline, timelineOf } from "./scope.ts";
import { type Subject, subjectOf } from "./subjects.ts";

const MOST_GROUPS = 40;

function figuresOf({ share, moments }: Observed): Finding["own"] {
  const mean = moments.n > 0 ? moments.mean : null;
  return { n: share.total, share: ratio(share.count, share.total), values: moments.n, mean };
}

function sentenceOf({ split, by, own, others }: StandOut<Split, Key>, { key, label }: Group, subject: Subject): string {
  const name = key === null || label.toLowerCase().startsWith(split) ? label : `${split} ${label}`;
  const figure = ({ share, moments }: Observed) =>
    by === "share"
      ? `${formatPercent(ratio(share.count, share.total))} over ${countOf(share.total, subject.counts)}`
      : `${formatMeasure(moments.mean, subject.spec.units, own.moments.mean - others.moments.mean)} over ${countOf(moments.n, subject.counts)}`;
  const sentence = `${name} stands out: its ${subject.words[by]} is ${figure(own)}, against ${figure(others)} for the rest.`;
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

async function findingOf(
  scope: AskedScope,
  subject: Subject,
  standOut: StandOut<Split, Key>,
  explained: boolean,
): Promise<Finding> {
  const [group] = (await nameGroups(scope, standOut.split, [standOut.key])) as [Group];
  return {
    ...group,
    by: standOut.split,
    differs_in: standOut.by,
    own: figuresOf(standOut.own),
    others: figuresOf(standOut.others),
    p_value: Math.exp(standOut.logChance),
    explained,
    sentence: sentenceOf(standOut, group, subject),
  };
}

function compared(
  group: Group,
  observed: Observed,
  cells: Cell[],
  { spec }: Subject,
  { periods }: Timeline,
): ComparedGroup {
  const { share, moments } = observed;
  const sigma = standardDeviation(moments);
  const varies = sigma !== null && sigma > 4 * Number.EPSILON * Math.abs(moments.mean);
  const byPlace = new Map(cells.filter(({ key }) => key === group.key).map((cell) => [cell.place, observedIn(cell)]));
  return {
    ...group,
    ...figuresOf(observed),
    share_interval: shareInterval(share.count, share.total),
    mean_interval: meanInterval(moments),
    sigma_overall: varies ? sigma : sigma && 0,
    ppk: varies ? indicesOf(moments.mean, sigma, spec).centred : null,
    trend: periods.map((_, place) => figuresOf(byPlace.get(place) ?? NOTHING_OBSERVED)),
  };
}

/** The largest, and the one that stands out however small it is. */
function keysToShow(groups: Map<Key, Observed>, finding: Finding | undefined): Key[] {
  const size = (key: Key) => (key === finding?.key ? Infinity : (groups.get(key)?.share.total ?? 0));
  const largest = new Set([...groups.keys()].sort((a, b) => size(b) - size(a)).slice(0, MOST_GROUPS));
  return [...groups.keys()].filter((key) => largest.has(key));
}

export async function compare(scope: AskedScope, input: ParsedInputOf<"analytics.compare">) {
  const [subject, timeline] = await Promise.all([subjectOf(scope, input), timelineOf(scope, input.period_length)]);
  const readCells = cellReader(scope, subject, timeline);
  const cells = await readCells();
  const splits = groupsBySplit(cells);
  const [surest, ...lesser] = standOuts(splits);
  // A drifting station also marks the batches and the deployment of its worst days.
  const remaining = lesser.length > 0 ? standOuts(groupsBySplit(await readCells(surest))) : [];
  const isExplained = ({ split, key }: StandOut<Split, Key>) =>
    !remaining.some((other) => other.split === split && other.key === key);
  const findings = await Promise.all([
    ...(surest ? [findingOf(scope, subject, surest, false)] : []),
    ...lesser.map((standOut) => findingOf(scope, subject, standOut, isExplained(standOut))),
  ]);

  const by = input.by ?? findings[0]?.by ?? "station";
  const observed = splits.get(by) ?? new Map<Key, Observed>();
  const keys = keysToShow(
    observed,
    findings.find((finding) => finding.by === by),
  );
  const named = await nameGroups(scope, by, keys);
  if (by !== "deployment") named.sort((a, b) => a.label.localeCompare(b.label, "en", { numeric: true }));
  const ownCells = cells.filter((cell) => cell.split === by);
  return {
    ...subject.spec,
    ...{ subject: subject.subject, counts: subject.counts, shows: subject.shows, findings, by },
    groups: named.map((group) => compared(group, observed.get(group.key) as Observed, ownCells, subject, timeline)),
    omitted_groups: observed.size - keys.length,
    period_length: timeline.length,
    periods: timeline.periods,
  };
}
