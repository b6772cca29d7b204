import { JiglineError } from "../../core/errors/error.ts";
import type { Component } from "../../core/format/components.ts";
import { own } from "../../core/format/json.ts";
import type { Phase } from "../../core/format/procedure.ts";
import { recordedValue } from "../../core/limits/recorded-value.ts";
import { validateAnswers } from "../../core/prompts/answers.ts";
import { changeComponent, parseComponents } from "../../core/prompts/ask.ts";
import { parseBind } from "../../core/prompts/bind.ts";
import type { AnswerRefusal } from "../../core/run/events.ts";
import type { Interruption } from "./attempt-outcome.ts";
import type { Flow } from "./flow.ts";
import type { Lease } from "./lease.ts";
import type { Answers, Prompt, Validation } from "./prompt.ts";
import type { Readings } from "./readings.ts";
import { identifierProblem, setOperator, setSubUnit, setUnitField } from "./unit-changes.ts";

function validate(components: Component[], given: Record<string, unknown>): Validation {
  const { values, problems } = validateAnswers(components, given);
  const unfit = components.flatMap(({ key, bind }): AnswerRefusal[] => {
    const target = parseBind(bind);
    const field = target?.to === "unit" ? target.field : target?.to === "sub_unit" ? "serial_number" : undefined;
    const value = own(values, key);
    const message = field && value !== undefined && identifierProblem(field, String(value));
    return message ? [{ field: key, reason: "invalid_value", message }] : [];
  });
  return { values, problems: [...problems, ...unfit] };
}

function unanswered(): JiglineError {
  return new JiglineError("prompt_unanswered", "The prompt was closed before anyone answered it.");
}

/** The prompts of one attempt: the declared one, and those of `ui.ask`. */
export class PhaseUi {
  private declared: Prompt | undefined;
  private open: Prompt[] = [];
  private closed = false;

  constructor(
    private readonly phase: Phase,
    private readonly flow: Flow,
    private readonly readings: Readings,
    private readonly deadlineMs: number | undefined,
    private readonly interrupt: (why: Interruption) => void,
  ) {}

  showDeclared(): void {
    const { ui } = this.phase;
    if (ui && !this.closed) this.declared = this.show(ui.components, ui.requires_input, this.phase.code !== undefined);
  }

  /** Undefined unless the declared prompt is still waiting. */
  pendingAnswer(): Promise<Answers | undefined> | undefined {
    const { declared } = this;
    if (declared) this.flow.lane.around.prompts.markAwaited(declared);
    return declared?.waiting ? declared.settled : undefined;
  }

  async input(key: string, lease: Lease): Promise<unknown> {
    const pending = this.pendingAnswer();
    const values = await (pending ? lease.awaitOperator(pending) : this.declared?.settled);
    if (!values) throw unanswered();
    return own(values, key) ?? null;
  }

  async ask(written: unknown, withdrawn: AbortSignal, lease: Lease): Promise<Answers> {
    if (this.closed || withdrawn.aborted) throw unanswered();
    const prompt = this.show(parseComponents(written), true);
    withdrawn.addEventListener("abort", () => prompt.close(), { once: true });
    void prompt.settled.then(() => {
      prompt.close();
      this.open = this.open.filter((other) => other !== prompt);
    });
    const values = await lease.awaitOperator(prompt.settled);
    if (!values) throw unanswered();
    return values;
  }

  setValue(key: string, value: unknown): void {
    this.holderOf(key)?.update(key, recordedValue(value));
  }

  setFields(key: string, fields: Record<string, unknown>): void {
    const prompt = this.holderOf(key);
    const component = prompt?.component(key);
    if (component) prompt?.change(changeComponent(component, fields));
  }

  close(completed: boolean): void {
    this.closed = true;
    for (const prompt of this.open) prompt.close(completed);
    this.open = [];
  }

  private holderOf(key: string): Prompt | undefined {
    const { lane } = this.flow;
    const prompt = this.open.findLast((candidate) => candidate.component(key));
    if (!prompt && !this.closed && lane.count(`ui ${this.phase.key} ${key}`) === 0) {
      const message = `ui.${key} is not shown, as the phase declares no component with that key.`;
      lane.log({ type: "phase_log", phase_key: this.phase.key }, { level: "WARNING", message });
    }
    return prompt;
  }

  private show(components: Component[], requiresInput: boolean, isBesideCode = false): Prompt {
    const { lane, halt } = this.flow;
    const prompt = lane.around.prompts.show({
      slotKey: lane.slot?.key,
      phaseKey: this.phase.key,
      components,
      requiresInput,
      isBesideCode,
      deadlineMs: this.deadlineMs,
      validate,
      onAnswer: (values) => this.bind(components, values),
      onUnanswered: (error) => this.interrupt({ outcome: "ERROR", error }),
    });
    this.open.push(prompt);
    // Nobody should have to answer a question about a unit whose run has already stopped.
    const stopListening = halt.on(() => {
      if (prompt.waiting)
        this.interrupt({ outcome: "ABORTED", error: "The run stopped before the prompt was answered." });
    });
    void prompt.settled.then(stopListening);
    return prompt;
  }

  private bind(components: readonly Component[], values: Answers): void {
    const { lane } = this.flow;
    for (const { key, bind } of components) {
      const target = parseBind(bind);
      const value = own(values, key);
      if (!target || value === undefined) continue;
      if (target.to === "measurement") this.readings.bind(target.key, value);
      else if (target.to === "unit") setUnitField(lane, target.field, String(value));
      else if (target.to === "sub_unit") setSubUnit(lane, target.key, String(value));
      else setOperator(lane, String(value));
    }
  }
}
