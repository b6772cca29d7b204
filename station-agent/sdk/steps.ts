import type { StepOutcome } from "../workers/protocol.ts";
import { textOf } from "./describe-error.ts";
import type { EngineLink } from "./engine-link.ts";
import { EarlyExit, endOfThrow } from "./phase-result.ts";
import { currentScope, type OpenStep, withScope } from "./scope.ts";

export interface CurrentStep {
  /** What was seen, for the report to show beside what was expected. */
  actual: unknown;
  /** Ends this step as skipped. The phase goes on after it. */
  skip(why?: string): never;
}

type Body<T> = (step: CurrentStep) => T;

/** A named part of a phase. Steps nest. An error marks the step and is thrown on. A skipped step gives undefined. */
export interface Step {
  <T>(name: string, body: Body<T>): T;
  <T>(name: string, options: { expected?: unknown }, body: Body<T>): T;
  /** Skips the innermost step that is running. */
  skip(why?: string): never;
}

class StepSkipped extends EarlyExit {
  constructor(
    readonly step: OpenStep,
    why: string,
  ) {
    super(why);
  }
}

export function createStep(link: EngineLink): Step {
  let lastId = 0;
  const step = (name: string, ...rest: [Body<unknown>] | [{ expected?: unknown }, Body<unknown>]): unknown => {
    const [{ expected }, body] = rest.length === 1 ? [{ expected: undefined }, rest[0]] : rest;
    if (typeof body !== "function")
      throw new TypeError('Write step("name", () => …) or step("name", { expected }, () => …).');
    const open: OpenStep = { id: ++lastId };
    const parent = currentScope().step?.id;
    link.report({ type: "step_started", step: open.id, parent, name: String(name), expected: optionalText(expected) });
    return runStep(link, open, body);
  };
  return Object.assign(step, { skip: (why = "") => skip(currentScope().step, why) }) as Step;
}

function runStep(link: EngineLink, open: OpenStep, body: Body<unknown>): unknown {
  const current: CurrentStep = { actual: undefined, skip: (why = "") => skip(open, why) };
  const finish = (outcome: StepOutcome, reason?: string): void =>
    link.report({ type: "step_finished", step: open.id, outcome, reason, actual: optionalText(current.actual) });
  const passed = (value: unknown): unknown => {
    finish("PASS");
    return value;
  };
  const threw = (error: unknown): undefined => {
    finish(...outcomeOf(error));
    if (error instanceof StepSkipped && error.step === open) return undefined;
    throw error;
  };
  try {
    const value = withScope({ step: open }, () => body(current));
    return value instanceof Promise ? value.then(passed, threw) : passed(value);
  } catch (error) {
    return threw(error);
  }
}

function outcomeOf(error: unknown): [StepOutcome, string] {
  if (error instanceof StepSkipped) return ["SKIP", error.message];
  const end = endOfThrow(error);
  if (!("reason" in end)) return ["ERROR", "fault" in end ? end.fault.message : ""];
  return [end.kind === "skip" || end.kind === "retry" ? "SKIP" : "FAIL", end.reason];
}

function skip(open: OpenStep | undefined, why: string): never {
  if (!open) throw new Error("step.skip() was called outside a step. To skip the phase, call phase.skip().");
  throw new StepSkipped(open, String(why));
}

function optionalText(value: unknown): string | undefined {
  return value === undefined ? undefined : textOf(value);
}
