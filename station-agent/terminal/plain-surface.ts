import type { RunEvent } from "../../core/run/events.ts";
import { descriptionLines, displayLine } from "./displays.ts";
import { type Line, renderLine } from "./lines.ts";
import { PlainQuestions } from "./plain-questions.ts";
import type { RunIndex } from "./run-index.ts";
import { promptTitle } from "./status-lines.ts";
import type { Surface, Terminal } from "./surface.ts";

/** A live value is printed at most this often, and always at its last. */
const UPDATE_MS = 1000;

/** The view for a pipe, a log or `--no-tui`: lines only, and never a cursor movement. */
export class PlainSurface implements Surface {
  private readonly questions: PlainQuestions | undefined;
  /** The latest unprinted value of each display. */
  private readonly updates = new Map<string, Line>();
  private updateTimer: NodeJS.Timeout | undefined;
  private unwritten: Line[] = [];

  constructor(private readonly terminal: Terminal) {
    const print = (lines: Line[]) => {
      this.add(lines);
      this.write();
    };
    this.questions = terminal.controls && new PlainQuestions(terminal.input, terminal.controls, print);
  }

  tell(lines: Line[], event: RunEvent, run: RunIndex): void {
    if (event.type === "ui_request") {
      const displays = event.components.filter((component) => !component.is_input);
      const shown = displays.flatMap((one) => [
        displayLine(one, undefined, run.language),
        ...descriptionLines(one, run.language),
      ]);
      if (shown.length > 0) this.add([promptTitle(event, run), ...shown]);
    } else if (event.type === "ui_update") {
      const display = run.asked.get(event.request_id)?.find(({ key, is_input }) => key === event.key && !is_input);
      if (!display) return;
      const [indent = "", ...rest] = displayLine(display, event.value, run.language);
      this.updates.set(`${event.request_id} ${event.key}`, [indent, run.slotLabel(event.slot_id), ...rest]);
      this.updateTimer ??= setTimeout(() => this.printUpdates(), UPDATE_MS).unref();
    } else if (event.type === "ui_closed" || event.type === "phase_finished") this.printUpdates();
    this.add(lines);
  }

  update(runs: RunIndex[]): void {
    this.write();
    this.questions?.follow(runs);
  }

  close(): void {
    this.printUpdates();
    this.write();
    this.questions?.close();
  }

  private add(lines: Line[]): void {
    for (const line of lines) this.unwritten.push(line);
  }

  private printUpdates(): void {
    clearTimeout(this.updateTimer);
    this.updateTimer = undefined;
    if (this.updates.size === 0) return;
    this.add([...this.updates.values()]);
    this.updates.clear();
    this.write();
  }

  private write(): void {
    const { colour, output } = this.terminal;
    const rows = this.unwritten.splice(0).flatMap((line) => renderLine(line, { colour }));
    if (rows.length > 0) output.write(`${rows.join("\n")}\n`);
  }
}
