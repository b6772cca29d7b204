import { JiglineError } from "../../core/errors/error.ts";

/** Slows the guessing of a short code. A try is counted before it is checked, so that tries in parallel count too. */
export class TryLimit {
  private readonly windows = new Map<string, { tries: number; endsAt: number }>();

  constructor(
    private readonly most: number,
    private readonly windowMs: number,
  ) {}

  count(key: string): void {
    const now = performance.now();
    for (const [each, { endsAt }] of this.windows) if (endsAt <= now) this.windows.delete(each);
    const window = this.windows.get(key) ?? { tries: 0, endsAt: now + this.windowMs };
    this.windows.set(key, window);
    if (++window.tries <= this.most) return;
    throw new JiglineError("rate_limited", "There were too many wrong tries.", {
      constraint: `at most ${this.most} in ${this.windowMs / 1000} s`,
      suggestion: `Wait ${Math.ceil((window.endsAt - now) / 1000)} s.`,
    });
  }

  succeeded(key: string): void {
    this.windows.delete(key);
  }
}
