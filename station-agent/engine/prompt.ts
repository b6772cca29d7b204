import type { Answer, Component } from "../../core/format/components.ts";
import type { Json } from "../../core/format/json.ts";
import { coversRequired } from "../../core/prompts/answers.ts";
import type { AnswerRefusal, EventBody } from "../../core/run/events.ts";
import { startTimer } from "./cancellation.ts";
import type { EventStream } from "./event-stream.ts";

export type Answers = Record<string, Answer>;
export interface Validation {
  values: Answers;
  problems: readonly AnswerRefusal[];
}

export interface PromptRequest {
  slotKey: string | undefined;
  phaseKey: string;
  components: Component[];
  requiresInput: boolean;
  /** A function runs beside it, and may yet change it or do without its answer. */
  isBesideCode?: boolean;
  /** That of its phase. */
  deadlineMs?: number;
  validate(components: Component[], given: Record<string, unknown>): Validation | Promise<Validation>;
  onAnswer(values: Answers): void;
  /** It will get no answer. The owner closes it. */
  onUnanswered(why: string): void;
}

function fits(validation: Validation | Promise<Validation>): boolean {
  return !(validation instanceof Promise) && validation.problems.length === 0;
}

/** One open prompt, from `ui_request` to `ui_closed`. */
export class Prompt {
  /** Undefined if it was closed without an answer. */
  readonly settled: Promise<Answers | undefined>;
  waiting: boolean;
  /** Something cannot go on without its answer. */
  isAwaited: boolean;
  private settle: (values: Answers | undefined) => void = () => {};
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  /** What a values file had for it, where that was not enough to answer it. */
  private preset: Record<string, unknown> = {};

  constructor(
    readonly id: string,
    readonly request: PromptRequest,
    private readonly stream: EventStream,
    private readonly onClose: () => void,
  ) {
    this.waiting = request.requiresInput;
    this.isAwaited = !request.isBesideCode;
    this.settled = new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  show(timeoutMs: number | undefined): void {
    const { phaseKey: phase_key, components, requiresInput: requires_input, deadlineMs } = this.request;
    const limitMs = requires_input ? timeoutMs : undefined;
    const deadlines = [deadlineMs ?? [], limitMs === undefined ? [] : this.stream.now() + limitMs].flat();
    const deadline_ms = deadlines.length > 0 ? Math.min(...deadlines) : undefined;
    this.emit({ type: "ui_request", request_id: this.id, phase_key, requires_input, components, deadline_ms });
    if (limitMs === undefined) return;
    this.timer = startTimer(limitMs, () => {
      this.waiting = false;
      this.emit({ type: "ui_timeout", request_id: this.id, phase_key });
      this.request.onUnanswered(`Nobody answered the prompt within ${limitMs / 1000} s.`);
    });
  }

  get hasDeadline(): boolean {
    return this.timer !== undefined || this.request.deadlineMs !== undefined;
  }

  component(key: string): Component | undefined {
    return this.request.components.find((component) => component.key === key);
  }

  update(key: string, value: Json): void {
    this.emit({ type: "ui_update", request_id: this.id, key, value });
  }

  change(component: Component): void {
    this.request.components = this.request.components.map((old) => (old.key === component.key ? component : old));
    this.emit({ type: "ui_changed", request_id: this.id, component });
  }

  /** A phase's entry in the values file serves all its prompts, so keys of the others are left out. */
  async answerFromFile(entry: Readonly<Record<string, unknown>>): Promise<void> {
    const given = Object.fromEntries(Object.entries(entry).filter(([key]) => this.component(key)?.is_input));
    const { components, validate } = this.request;
    if (!coversRequired(components, given)) this.preset = given;
    // Until it is awaited, `ui.set` may still supply the options or bounds that the file's answer fits.
    else if (this.isAwaited || fits(validate(components, given))) await this.answer(given, true);
  }

  async answer(given: Readonly<Record<string, unknown>>, preBaked = false): Promise<AnswerRefusal[]> {
    const pending = this.waiting && this.request.validate(this.request.components, { ...this.preset, ...given });
    const validation = pending instanceof Promise ? await pending : pending;
    // Another screen may have answered while this answer was being checked.
    if (!validation || !this.waiting) {
      return this.refuse([
        { field: null, reason: "invalid_state", message: "The prompt is not waiting for an answer." },
      ]);
    }
    if (validation.problems.length > 0) return this.refuse(validation.problems);
    this.waiting = false;
    clearTimeout(this.timer);
    const about = { request_id: this.id, phase_key: this.request.phaseKey };
    if (preBaked) this.emit({ type: "ui_auto_continue", ...about, source: "pre_baked" });
    this.emit({ type: "ui_answered", ...about, values: validation.values });
    this.request.onAnswer(validation.values);
    this.settle(validation.values);
    return [];
  }

  /** `completed` says that its phase ran to its end. */
  close(completed = false): void {
    if (this.closed) return;
    this.closed = true;
    this.waiting = false;
    clearTimeout(this.timer);
    if (completed && !this.request.requiresInput) {
      this.emit({
        type: "ui_auto_continue",
        request_id: this.id,
        phase_key: this.request.phaseKey,
        source: "display_only",
      });
    }
    this.emit({ type: "ui_closed", request_id: this.id });
    this.onClose();
    this.settle(undefined);
  }

  private refuse(problems: readonly AnswerRefusal[]): AnswerRefusal[] {
    const refusals = problems.map(({ field, reason, message }) => ({ field, reason, message }));
    const now = this.stream.now();
    for (const refusal of refusals) this.emit({ type: "ui_error", request_id: this.id, ...refusal }, now);
    return refusals;
  }

  private emit(body: EventBody, atMs?: number): void {
    body.slot_id = this.request.slotKey;
    this.stream.emit(body, atMs);
  }
}
