const SAMPLES_KEPT = 1000;

interface Tally {
  calls: number;
  errors: number;
  recentMs: number[];
}

function percentileMs(sorted: number[], fraction: number): number {
  return Math.round(sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * fraction))] ?? 0);
}

export class RequestStatistics {
  readonly #startedAt = new Date().toISOString();
  readonly #byTool = new Map<string, Tally>();

  add(tool: string, milliseconds: number, failed: boolean): void {
    const tally = this.#byTool.get(tool) ?? { calls: 0, errors: 0, recentMs: [] };
    this.#byTool.set(tool, tally);
    tally.calls += 1;
    if (failed) tally.errors += 1;
    tally.recentMs = [...tally.recentMs.slice(1 - SAMPLES_KEPT), milliseconds];
  }

  toJSON(): object {
    const tools = [...this.#byTool].map(([tool, { calls, errors, recentMs }]) => {
      const sorted = recentMs.toSorted((a, b) => a - b);
      return { tool, calls, errors, p50_ms: percentileMs(sorted, 0.5), p95_ms: percentileMs(sorted, 0.95) };
    });
    const total = (field: "calls" | "errors"): number => tools.reduce((sum, each) => sum + each[field], 0);
    return { since: this.#startedAt, calls: total("calls"), errors: total("errors"), tools };
  }
}
