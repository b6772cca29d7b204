import type { RunEvent } from "../../core/run/events.ts";
import type { RunState } from "../../core/run/state.ts";
import { LiveSurface } from "./live-surface.ts";
import { PlainSurface } from "./plain-surface.ts";
import { RunIndex } from "./run-index.ts";
import type { Surface, Terminal } from "./surface.ts";
import { transcriptLines } from "./transcript.ts";

export type { TerminalControls } from "./prompt-queue.ts";

export interface TerminalOptions extends Omit<Terminal, "colour"> {
  /** Plain lines even on a terminal. */
  plain?: boolean;
  /** For the procedure's own texts. Default: that of the locale. */
  language?: string;
}

export interface TerminalView {
  /** Takes each batch of an execution's events, with the state after them. Several executions may overlap. */
  show(state: RunState, events: readonly RunEvent[]): void;
  /** Gives the terminal back as it was. */
  close(): void;
}

function localeLanguage({ LC_ALL, LC_MESSAGES, LANG }: NodeJS.ProcessEnv): string {
  return /^[a-z]{2,3}(?![a-z])/.exec(LC_ALL || LC_MESSAGES || LANG || "")?.[0] ?? "en";
}

function trackComponents(event: RunEvent, { asked }: RunIndex): void {
  if (event.type === "ui_request") asked.set(event.request_id, event.components);
  if (event.type === "ui_closed") asked.delete(event.request_id);
  if (event.type !== "ui_changed") return;
  const components = asked.get(event.request_id) ?? [];
  asked.set(
    event.request_id,
    components.map((one) => (one.key === event.component.key ? event.component : one)),
  );
}

/** Shows runs in a terminal and, given `controls`, takes their answers. It decides nothing: all it shows is the engine's state. */
export function openTerminalView({
  plain,
  language = localeLanguage(process.env),
  ...streams
}: TerminalOptions): TerminalView {
  const { input, output, controls } = streams;
  const isTerminal = output.isTTY === true && process.env.TERM !== "dumb";
  const terminal = { ...streams, colour: isTerminal && !process.env.NO_COLOR };
  const isLive = isTerminal && !plain && (!controls || input.isTTY);
  const surface: Surface = isLive ? new LiveSurface(terminal) : new PlainSurface(terminal);
  const runs = new Map<string, RunIndex>();
  return {
    show(state, events) {
      const run = runs.get(state.execution_id) ?? new RunIndex(state, language);
      run.update(state);
      for (const event of events) {
        trackComponents(event, run);
        surface.tell(transcriptLines(event, run), event, run);
      }
      if (state.status === "finished") runs.delete(state.execution_id);
      else runs.set(state.execution_id, run);
      surface.update([...runs.values()]);
    },
    close: () => surface.close(),
  };
}
