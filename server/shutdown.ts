import { setTimeout as sleep } from "node:timers/promises";

/** A step that takes longer is left behind, so that the ones after it still run. */
const STEP_MS = 20_000;

/** Undoes a start, last step first. */
export class Shutdown {
  private readonly controller = new AbortController();
  private readonly steps: (() => Promise<unknown>)[] = [];
  private running: Promise<void> | undefined;
  readonly signal = this.controller.signal;

  add(step: () => Promise<unknown>): void {
    this.steps.unshift(step);
  }

  run(): Promise<void> {
    this.running ??= this.runSteps();
    return this.running;
  }

  private async runSteps(): Promise<void> {
    this.controller.abort();
    for (const step of this.steps) {
      await Promise.race([Promise.allSettled([step()]), sleep(STEP_MS, undefined, { ref: false })]);
    }
  }
}
