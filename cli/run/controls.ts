import type { Execution } from "../../station-agent/engine/contract.ts";

/** What signals, standard input and the terminal act on. It outlives each execution, as `--count` makes several. */
export class Controls {
  /** The one that is running, or else the last. */
  execution: Execution | undefined;
  private abortReason: string | undefined;
  private abandonReason: string | undefined;

  get isAborted(): boolean {
    return this.abortReason !== undefined;
  }

  follow(execution: Execution): void {
    this.execution = execution;
    if (this.abandonReason) execution.abandonPrompts(this.abandonReason);
    if (this.abortReason) execution.abort({ reason: this.abortReason });
  }

  abort(reason = "The operator aborted the run."): void {
    this.abortReason ??= reason;
    this.execution?.abort({ reason });
  }

  forceStop(): void {
    this.abort();
    this.execution?.forceStop();
  }

  /** Nobody is left to answer prompts. */
  abandon(reason: string): void {
    this.abandonReason = reason;
    this.execution?.abandonPrompts(reason);
  }
}
