import { emitKeypressEvents, type Key } from "node:readline";
import { type Line, renderLine, styled } from "./lines.ts";
import { LivePrompt } from "./live-prompt.ts";
import { LiveRegion } from "./live-region.ts";
import { PromptQueue } from "./prompt-queue.ts";
import type { RunIndex } from "./run-index.ts";
import { promptLines, slotLines } from "./status-lines.ts";
import { type Surface, type Terminal, WITHDRAWN } from "./surface.ts";

/** Events and keys only mark the view as stale, so that ten thousand values a second cost twenty drawings. */
const FRAME_MS = 50;
const CLOCK_MS = 200;
const MOST_OTHER_PROMPTS = 4;

/** The view for a terminal: a transcript above, and progress and the prompt redrawn below it. */
export class LiveSurface implements Surface {
  private readonly region: LiveRegion;
  private readonly queue: PromptQueue | undefined;
  private readonly clock = setInterval(() => this.draw(), CLOCK_MS).unref();
  private frame: NodeJS.Timeout | undefined;
  private runs: RunIndex[] = [];
  private lasting: Line[] = [];
  private prompt: LivePrompt | undefined;
  private lastKey: string | undefined;
  private asksToForce = false;

  constructor(private readonly terminal: Terminal) {
    const { input, output, controls } = terminal;
    this.region = new LiveRegion(output);
    process.once("exit", this.close);
    if (!controls) return;
    this.queue = new PromptQueue(controls);
    emitKeypressEvents(input);
    input.setRawMode?.(true);
    input.on("keypress", this.onKey).resume();
  }

  tell(lines: Line[]): void {
    for (const line of lines) this.lasting.push(line);
  }

  update(runs: RunIndex[]): void {
    this.runs = runs;
    if (this.queue?.follow(runs)) this.lasting.push([styled("dim", WITHDRAWN)]);
    const open = this.queue?.open;
    if (open?.form !== this.prompt?.form) this.prompt = open && new LivePrompt(open.form, open.run.language);
    if (runs.length === 0) this.draw();
    else this.drawSoon();
  }

  readonly close = (): void => {
    const { input, controls } = this.terminal;
    process.off("exit", this.close);
    clearInterval(this.clock);
    this.runs = [];
    this.draw();
    if (!controls) return;
    input.off("keypress", this.onKey).pause();
    if (!input.destroyed) input.setRawMode?.(false);
  };

  private get isStopping(): boolean {
    return this.runs.some((run) => run.state.slots.some((slot) => slot.abort));
  }

  private readonly onKey = (_text: string | undefined, key: Key): void => {
    const { controls } = this.terminal;
    // Scanners and pasted text end a line with CR LF, which is one Enter.
    const isSecondHalf = key.name === "enter" && this.lastKey === "return";
    const wasAsked = this.asksToForce;
    this.lastKey = key.name;
    this.asksToForce = Boolean(key.ctrl) && key.name === "x" && this.isStopping;
    if (key.ctrl && key.name === "c") controls?.abort();
    else if (wasAsked && key.name === "y") controls?.forceStop();
    else if (!wasAsked && !isSecondHalf) this.answerWith(key);
    this.drawSoon();
  };

  private answerWith(key: Key): void {
    if (!this.prompt || this.prompt.form.isComplete) return;
    const { form } = this.prompt;
    this.prompt.press(key);
    if (form.isComplete) void this.queue?.submit(form);
  }

  private footer(): Line[] {
    if (!this.queue) return [];
    if (this.asksToForce)
      return [[styled(["bold", "red"], "Cut teardown short? The unit may stay powered. Press y to force it.")]];
    const waiting = this.queue.waiting > 0 ? `${this.queue.waiting} more waiting · ` : "";
    return [[styled("dim", `${waiting}${this.isStopping ? "Ctrl+X forces a stop" : "Ctrl+C stops the run"}`)]];
  }

  private liveLines(columns: number): Line[] {
    if (this.runs.length === 0) return [];
    const open = this.queue?.open;
    const others = this.runs
      .flatMap((run) => run.state.prompts.map((prompt) => ({ prompt, run })))
      .filter(
        ({ prompt }) => prompt !== open?.form.prompt && prompt.components.some((component) => !component.is_input),
      );
    return [
      [],
      ...slotLines(this.runs, columns),
      ...others.slice(0, MOST_OTHER_PROMPTS).flatMap(({ prompt, run }) => promptLines(prompt, run)),
      ...(open ? [[], ...promptLines(open.form.prompt, open.run), ...(this.prompt?.lines() ?? [])] : []),
      ...this.footer(),
    ];
  }

  private drawSoon(): void {
    this.frame ??= setTimeout(() => this.draw(), FRAME_MS);
  }

  private draw(): void {
    clearTimeout(this.frame);
    this.frame = undefined;
    const { colour, output } = this.terminal;
    const columns = Math.max(20, output.columns || 80);
    const lasting = this.lasting.splice(0).flatMap((line) => renderLine(line, { colour }));
    this.region.draw(
      lasting,
      this.liveLines(columns).flatMap((line) => renderLine(line, { colour, columns })),
    );
  }
}
