import { messageOf } from "../../core/errors/error.ts";
import type { AnswerRefusal } from "../../core/run/events.ts";
import { awaitsAnswer } from "../../core/run/state.ts";
import { PromptForm } from "./prompt-form.ts";
import type { RunIndex } from "./run-index.ts";

/** What the terminal may ask of the engine. */
export interface TerminalControls {
  answer(requestId: string, values: Readonly<Record<string, unknown>>): Promise<AnswerRefusal[]>;
  abort(): void;
  forceStop(): void;
  /** Standard input has ended, so nobody can answer any more. */
  abandonPrompts(reason: string): void;
}

/** The prompts that wait for an answer, of which the terminal asks one at a time, oldest first. */
export class PromptQueue {
  open: { form: PromptForm; run: RunIndex } | undefined;
  waiting = 0;

  constructor(private readonly controls: TerminalControls) {}

  /** Follows the state. True if it took away a prompt that was still being answered here. */
  follow(runs: RunIndex[]): boolean {
    const all = runs.flatMap((run) => run.state.prompts.filter(awaitsAnswer).map((prompt) => ({ prompt, run })));
    const before = this.open;
    const same = all.find(
      ({ prompt, run }) => run === before?.run && prompt.request_id === before.form.prompt.request_id,
    );
    this.waiting = Math.max(0, all.length - 1);
    if (before && same) before.form.prompt = same.prompt;
    else this.open = all[0] && { form: new PromptForm(all[0].prompt, all[0].run.language), run: all[0].run };
    return before !== undefined && !same && !before.form.isComplete;
  }

  /** Sends a complete form. If the engine refuses it, the form is open again when this resolves. */
  async submit(form: PromptForm): Promise<void> {
    const [refusal] = await this.controls
      .answer(form.prompt.request_id, Object.fromEntries(form.values))
      .catch((error: unknown) => [{ field: null, message: messageOf(error) }]);
    if (refusal) form.reopen(refusal);
  }
}
