import type { Answer, Component } from "../../core/format/components.ts";
import { own } from "../../core/format/json.ts";
import { localize } from "../../core/format/local-text.ts";
import { validateAnswer } from "../../core/prompts/answers.ts";
import { typedPart } from "../../core/prompts/identity.ts";
import { type AnswerRefusal, IDENTIFY_KEY } from "../../core/run/events.ts";
import type { PromptState } from "../../core/run/state.ts";

/** One prompt, answered an input at a time. It holds only what has not been submitted: the rest is the engine's state. */
export class PromptForm {
  readonly values = new Map<string, Answer | null>();
  /** Why the last entry was refused. */
  error: string | undefined;
  /** Every input has its value, and the engine has not refused them. */
  isComplete = false;
  private position = 0;

  constructor(
    public prompt: PromptState,
    private readonly language: string,
  ) {}

  get inputs(): Component[] {
    return this.prompt.components.filter((component) => component.is_input && !component.locked);
  }

  /** Undefined where the prompt only waits for Continue. */
  get current(): Component | undefined {
    return this.inputs[this.position];
  }

  /** What Enter alone would answer. */
  initial({ key, default_value }: Component): unknown {
    return this.values.has(key) ? this.values.get(key) : (own(this.prompt.values, key) ?? default_value);
  }

  enter(raw: unknown): void {
    const input = this.current;
    if (input) {
      const given = this.prompt.phase_key === IDENTIFY_KEY ? typedPart(input, raw) : raw;
      const { value, problem } = validateAnswer(input, given ?? null);
      const ownMessage = problem?.code === "pattern" ? localize(input.pattern_message, this.language) : undefined;
      this.error = ownMessage ?? problem?.message;
      if (problem) return;
      this.values.set(input.key, value ?? null);
    }
    if (this.position + 1 < this.inputs.length) this.position += 1;
    else this.isComplete = true;
  }

  back(): void {
    this.position = Math.max(0, this.position - 1);
    this.error = undefined;
  }

  /** Goes back to the input that the engine refused. */
  reopen({ field, message }: Pick<AnswerRefusal, "field" | "message">): void {
    this.position = Math.max(
      0,
      this.inputs.findIndex(({ key }) => key === field),
    );
    this.error = message;
    this.isComplete = false;
  }
}
