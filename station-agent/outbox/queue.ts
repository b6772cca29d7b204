interface Waiting {
  runs: number;
  failures: number;
  /** On the clock of `performance.now()`. */
  notBefore: number;
}

const LONGEST_SET_ASIDE_MS = 300_000;

/** Doubles from a quarter of a second. The spread keeps a whole fleet from returning in the same moment. */
export function backoffMs(failures: number, longest: number): number {
  return Math.min(longest, 125 * 2 ** failures) * (0.5 + Math.random() / 2);
}

/** The executions that wait for delivery, in the order that they came. The journal folder is its lasting form. */
export class DeliveryQueue {
  private readonly waiting = new Map<string, Waiting>();
  private total = 0;

  get runs(): number {
    return this.total;
  }

  get size(): number {
    return this.waiting.size;
  }

  has(id: string): boolean {
    return this.waiting.has(id);
  }

  add(id: string, runs: number): void {
    this.total += runs - (this.waiting.get(id)?.runs ?? 0);
    this.waiting.set(id, { runs, failures: 0, notBefore: 0 });
  }

  remove(id: string): void {
    this.total -= this.waiting.get(id)?.runs ?? 0;
    this.waiting.delete(id);
  }

  /** Lets the others go first for a while, longer each time. */
  setAside(id: string): void {
    const entry = this.waiting.get(id);
    if (entry) entry.notBefore = performance.now() + backoffMs(++entry.failures, LONGEST_SET_ASIDE_MS);
  }

  makeAllDue(): void {
    for (const entry of this.waiting.values()) entry.notBefore = 0;
  }

  /** The oldest that is due, or else the milliseconds until one is. */
  next(): string | number {
    const now = performance.now();
    let soonest = Infinity;
    for (const [id, { notBefore }] of this.waiting) {
      if (notBefore <= now) return id;
      soonest = Math.min(soonest, notBefore - now);
    }
    return soonest;
  }
}
