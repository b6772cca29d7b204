import { BOUNDS } from "./bounds.ts";
import type { Lane } from "./lane.ts";

/** How long a plug may take to open: a fixed time, a short one after an abort, and none after a force stop. */
export class Patience {
  endedByAbort = false;
  private readonly controller = new AbortController();
  private readonly undo: (() => void)[] = [];
  /** Its reason is a phrase for people. */
  readonly signal = this.controller.signal;

  constructor(owners: ReadonlySet<Lane>) {
    const lanes = [...owners];
    const limitMs = lanes[0]?.limitMs(BOUNDS.plugOpenMs);
    if (limitMs !== undefined) this.endAfter(limitMs, `it took more than ${limitMs / 1000} s`, false);
    for (const lane of lanes) {
      const onStop = (which: "abort" | "force", graceMs: number) => () => {
        if (lanes.every((each) => each[which].reason)) this.endAfter(graceMs, "the run was aborted", true);
      };
      this.undo.push(lane.abort.on(onStop("abort", BOUNDS.plugOpenAfterAbortMs)), lane.force.on(onStop("force", 0)));
    }
  }

  end(): void {
    for (const undo of this.undo) undo();
  }

  private endAfter(ms: number, reason: string, byAbort: boolean): void {
    const timer = setTimeout(() => {
      if (!this.signal.aborted) this.endedByAbort = byAbort;
      this.controller.abort(reason);
    }, ms);
    this.undo.push(() => clearTimeout(timer));
  }
}
