import type { Packed } from "./protocol.ts";

/** Half a frame of a screen. A value can wait this long, and has two frames in all to reach the page. */
const INTERVAL_MS = 8;

/**
 * Merges a phase's `ui` writes: the first goes out at once, then the latest at intervals. It works on the engine's
 * side because a worker in a busy loop has no timer with which to send its last value.
 */
export class LiveValues {
  /** A key is present while it must wait, with the value held back if there is one. */
  private readonly resting = new Map<string, Packed | undefined>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly deliver: (report: Packed) => void) {}

  set(key: string, report: Packed): void {
    if (this.resting.has(key)) {
      this.resting.set(key, report);
      return;
    }
    this.resting.set(key, undefined);
    this.timer ??= setInterval(() => this.tick(), INTERVAL_MS);
    this.deliver(report);
  }

  flush(): void {
    this.tick();
    this.resting.clear();
    this.stopTimer();
  }

  private tick(): void {
    for (const [key, report] of this.resting) {
      if (report === undefined) {
        this.resting.delete(key);
      } else {
        this.resting.set(key, undefined);
        this.deliver(report);
      }
    }
    if (this.resting.size === 0) this.stopTimer();
  }

  private stopTimer(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
