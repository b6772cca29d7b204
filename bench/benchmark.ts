/** One line of the report. A figure with a bound is a target; one without is only reported. */
export interface Figure {
  name: string;
  value: number;
  /** Such as "× floor" or "MB". */
  unit: string;
  atMost?: number;
  atLeast?: number;
  /** The measurements behind a ratio. */
  detail?: string;
}

/** `quick` shrinks the workload, to try a benchmark out. Its figures are not the documented ones. */
export type Benchmark = (options: { quick: boolean }) => Promise<Figure[]>;

export function percentile(samples: readonly number[], fraction: number): number {
  const sorted = samples.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))] ?? Number.NaN;
}

export function median(samples: readonly number[]): number {
  return percentile(samples, 0.5);
}

/** Milliseconds that one call takes. */
export async function timed(work: () => unknown): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

/** The median milliseconds of each workload. They take turns, so that a busy moment slows them alike. */
export async function timeInTurns<Name extends string>(
  rounds: number,
  workloads: Record<Name, () => unknown>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<() => unknown>(workloads).map(([name, work]) => ({ name, work, ms: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    for (const entry of entries) entry.ms.push(await timed(entry.work));
  }
  return Object.fromEntries(entries.map(({ name, ms }) => [name, median(ms)])) as Record<Name, number>;
}

/** The median CPU milliseconds of each workload, run in turns. CPU time is steadier than the clock on a busy machine. */
export function cpuInTurns(rounds: number, workloads: (() => void)[]): number[] {
  const samples = workloads.map((): number[] => []);
  for (const work of workloads) work();
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of workloads.entries()) {
      const before = process.cpuUsage();
      work();
      const { user, system } = process.cpuUsage(before);
      samples[index]?.push((user + system) / 1000);
    }
  }
  return samples.map(median);
}
