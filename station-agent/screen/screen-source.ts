import type { ScreenCommand } from "../../core/live/commands.ts";
import type { StationView } from "../../core/live/view.ts";
import type { RunEvent } from "../../core/run/events.ts";
import type { Execution } from "../engine/contract.ts";

/** A running execution, or the state that one ended in. */
export type ShownRun = Pick<Execution, "id" | "state" | "elapsedMs">;

export interface ScreenListener {
  viewChanged(): void;
  events(executionId: string, events: readonly RunEvent[]): void;
}

/** What screens show and drive: the agent's station, or the engine of one `jigline run`. */
export interface ScreenSource {
  view(): StationView;
  /** Those that the view's slots name. */
  runs(): ShownRun[];
  /** Returns the function that unsubscribes. */
  subscribe(listener: ScreenListener): () => void;
  /** `by` names a person at a remote screen. */
  command(command: ScreenCommand, by?: string): Promise<void>;
  /** The selected procedure's, which is the only one that pictures are served from. */
  procedureFolder(): string | undefined;
}
