import { own } from "../../core/format/json.ts";
import type { AnswerRefusal } from "../../core/run/events.ts";
import type { StartOptions } from "./contract.ts";
import type { EventStream } from "./event-stream.ts";
import { Prompt, type PromptRequest } from "./prompt.ts";

/** The open prompts of one execution. */
export class Prompts {
  private readonly open = new Map<string, Prompt>();
  private opened = 0;
  private abandonedBecause: string | undefined;

  constructor(
    private readonly executionId: string,
    private readonly stream: EventStream,
    private readonly options: Pick<StartOptions, "answers" | "promptTimeoutMs">,
  ) {}

  show(request: PromptRequest): Prompt {
    // With the execution's id in it, a late answer cannot reach the next unit's prompt.
    const id = `${this.executionId}.${++this.opened}`;
    const prompt = new Prompt(id, request, this.stream, () => this.open.delete(id));
    this.open.set(id, prompt);
    prompt.show(this.options.promptTimeoutMs);
    this.answerUnattended(prompt);
    return prompt;
  }

  /** The function beside the prompt has returned, or reads one of its inputs. */
  markAwaited(prompt: Prompt): void {
    if (prompt.isAwaited) return;
    prompt.isAwaited = true;
    this.answerUnattended(prompt);
  }

  async answer(id: string, values: Readonly<Record<string, unknown>>): Promise<AnswerRefusal[]> {
    const prompt = this.open.get(id);
    if (prompt) return prompt.answer(values);
    const refusal = { field: null, reason: "unknown_request", message: "No open prompt has that id." } as const;
    this.stream.emit({ type: "ui_error", request_id: id, ...refusal });
    return [refusal];
  }

  abandon(reason: string): void {
    this.abandonedBecause = reason;
    for (const prompt of this.open.values()) this.giveUpIfAbandoned(prompt);
  }

  private answerUnattended(prompt: Prompt): void {
    const entry = prompt.waiting ? own(this.options.answers, prompt.request.phaseKey) : undefined;
    void Promise.resolve(entry && prompt.answerFromFile(entry)).then(() => this.giveUpIfAbandoned(prompt));
  }

  private giveUpIfAbandoned(prompt: Prompt): void {
    if (this.abandonedBecause && prompt.waiting && prompt.isAwaited && !prompt.hasDeadline)
      prompt.request.onUnanswered(this.abandonedBecause);
  }
}
