import type { Attempt } from "./attempts.ts";

/** Milliseconds of a run's wall time. Each moment counts once, under the first of these that applies. */
export interface CycleTime {
  /** In an attempt that a later one replaced. */
  retries: number;
  plugs: number;
  /** In a phase that the operator answered. */
  prompts: number;
  /** In any other phase. */
  phases: number;
  between: number;
}

type Interval = [start: number, end: number];

const intervalOf = ({ start, duration }: Attempt): Interval => [start, start + duration];

function callIntervals({ start, plug_calls }: Attempt): Interval[] {
  return (plug_calls ?? []).map(({ start_ms, duration_ms }) => [start + start_ms, start + start_ms + duration_ms]);
}

/** The time that at least one interval covers, so that phases which overlap are not counted twice. */
function covered(intervals: Interval[], duration: number): number {
  let total = 0;
  let reached = 0;
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const until = Math.min(end, duration);
    total += Math.max(0, until - Math.max(start, reached));
    reached = Math.max(reached, until);
  }
  return total;
}

export function cycleTimeOf(attempts: Attempt[], duration: number): CycleTime {
  const layers = [
    attempts.filter((attempt) => attempt.replaced).map(intervalOf),
    attempts.flatMap(callIntervals),
    attempts.filter((attempt) => Object.keys(attempt.answers ?? {}).length > 0).map(intervalOf),
    attempts.map(intervalOf),
  ];
  const upTo = (count: number) => covered(layers.slice(0, count).flat(), duration);
  return {
    retries: upTo(1),
    plugs: upTo(2) - upTo(1),
    prompts: upTo(3) - upTo(2),
    phases: upTo(4) - upTo(3),
    between: duration - upTo(4),
  };
}
