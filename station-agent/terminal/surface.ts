import type { Readable, Writable } from "node:stream";
import type { RunEvent } from "../../core/run/events.ts";
import type { Line } from "./lines.ts";
import type { TerminalControls } from "./prompt-queue.ts";
import type { RunIndex } from "./run-index.ts";

export interface Terminal {
  input: Readable & { isTTY?: boolean; setRawMode?(raw: boolean): unknown };
  output: Writable & { isTTY?: boolean; columns?: number; rows?: number };
  colour: boolean;
  /** Absent where the view only watches. */
  controls?: TerminalControls;
}

/** A way to show runs: redrawn in place, or as plain lines. */
export interface Surface {
  /** Lines that stay, for one event. */
  tell(lines: Line[], event: RunEvent, run: RunIndex): void;
  /** After each batch of events, with the executions that have not finished. */
  update(runs: RunIndex[]): void;
  close(): void;
}

export const WITHDRAWN = "  The prompt was answered elsewhere, or withdrawn.";
