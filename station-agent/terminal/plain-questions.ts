import { createInterface, type Interface } from "node:readline";
import { type Component, VALUE_KINDS } from "../../core/format/components.ts";
import { localize } from "../../core/format/local-text.ts";
import { optionText, questionLines } from "./input-lines.ts";
import { type Line, styled } from "./lines.ts";
import type { PromptForm } from "./prompt-form.ts";
import { PromptQueue, type TerminalControls } from "./prompt-queue.ts";
import type { RunIndex } from "./run-index.ts";
import { promptTitle } from "./status-lines.ts";
import { type Terminal, WITHDRAWN } from "./surface.ts";
import { answerText, isPicked, optionsOf, readTyped } from "./typed-answer.ts";

/** So that `yes | jigline run` neither fills the memory nor is refused for ever. */
const MOST_LINES_AHEAD = 1000;
const MOST_REFUSALS = 20;

function inputLines(input: Component, initial: unknown, language: string): Line[] {
  const options = optionsOf(input);
  const hints = [
    localize(input.placeholder, language),
    input.prefix && `after ${localize(input.prefix, language)}`,
    input.suffix && `in ${localize(input.suffix, language)}`,
    VALUE_KINDS[input.type] === "choices" && "several, with commas between",
    input.type === "textarea" && "end a line with \\ to add another",
    initial != null && `Enter alone gives ${answerText(input, initial, language)}`,
  ].filter(Boolean);
  return [
    ...questionLines(input, language),
    ...(isPicked(input) ? options.map((_, index) => [`    ${optionText(options, index, language)}`]) : []),
    ...(hints.length > 0 ? [[styled("dim", `    (${hints.join("; ")})`)]] : []),
  ];
}

/** Asks each input as a question and takes a line for its answer, from a person or from a pipe. */
export class PlainQuestions {
  private readonly queue: PromptQueue;
  private reader: Interface | undefined;
  private lines: string[] = [];
  private hasEnded = false;
  private asked: { form: PromptForm; isWaiting: boolean; refusals: number; earlierLines: string } | undefined;

  constructor(
    private readonly input: Terminal["input"],
    private readonly controls: TerminalControls,
    private readonly print: (lines: Line[]) => void,
  ) {
    this.queue = new PromptQueue(controls);
    // At a keyboard, what is typed before a question must not answer it.
    if (input.isTTY) this.listen();
  }

  follow(runs: RunIndex[]): void {
    if (this.queue.follow(runs) && !this.hasEnded) this.print([[WITHDRAWN]]);
    this.proceed();
  }

  close(): void {
    this.reader?.removeAllListeners().close();
  }

  private listen(): void {
    this.reader ??= createInterface({ input: this.input, terminal: false, crlfDelay: Number.POSITIVE_INFINITY })
      .on("line", (line) => {
        if (this.input.isTTY && this.queue.open?.form.isComplete !== false) return;
        if (this.lines.push(line) > MOST_LINES_AHEAD) this.reader?.pause();
        this.proceed();
      })
      .on("close", () => {
        this.hasEnded = true;
        this.proceed();
      });
  }

  private proceed(): void {
    for (let open = this.queue.open; open && !open.form.isComplete; open = this.queue.open) {
      const { form, run } = open;
      if (this.asked?.form !== form) {
        this.asked = { form, isWaiting: false, refusals: 0, earlierLines: "" };
        if (!form.prompt.components.some((component) => !component.is_input))
          this.print([promptTitle(form.prompt, run)]);
      }
      if (!this.asked.isWaiting) this.ask(form, run.language);
      this.asked.isWaiting = true;
      const isHopeless = !this.input.isTTY && this.asked.refusals >= MOST_REFUSALS;
      const line = isHopeless ? undefined : this.lines.shift();
      if (line === undefined) {
        this.waitForLine(isHopeless);
        return;
      }
      this.take(line, this.asked, run.language);
    }
  }

  private waitForLine(isHopeless: boolean): void {
    this.listen();
    if (isHopeless) this.controls.abandonPrompts(`Standard input gave ${MOST_REFUSALS} answers that were not valid.`);
    else if (this.hasEnded) this.controls.abandonPrompts("Standard input ended before the prompt was answered.");
    else this.reader?.resume();
  }

  private ask(form: PromptForm, language: string): void {
    const { current, error } = form;
    const refusal = error ? [[styled("red", `  ✗ ${error}`)]] : [];
    this.print([
      ...refusal,
      ...(current ? inputLines(current, form.initial(current), language) : [["? Press Enter to continue."]]),
    ]);
  }

  private take(line: string, asked: NonNullable<PlainQuestions["asked"]>, language: string): void {
    const { form } = asked;
    const input = form.current;
    if (input?.type === "textarea" && line.endsWith("\\")) {
      asked.earlierLines += `${line.slice(0, -1)}\n`;
      return;
    }
    const typed = asked.earlierLines + line;
    form.enter(input && (typed === "" ? form.initial(input) : readTyped(input, typed, language)));
    Object.assign(asked, { isWaiting: false, earlierLines: "", refusals: form.error ? asked.refusals + 1 : 0 });
    if (form.isComplete) void this.queue.submit(form).then(() => this.proceed());
  }
}
