import { FIXED_MEMBERS, plugKeyOf, YIELDING_MEMBERS } from "../workers/context-names.ts";
import type { PhaseEnd, PhaseJob } from "../workers/protocol.ts";
import { createAttach } from "./attach.ts";
import type { PhaseControl } from "./context.ts";
import { backgroundFault } from "./describe-error.ts";
import type { PhaseLink } from "./engine-link.ts";
import { viewFinished } from "./finished-phase.ts";
import { createRun, createUnit } from "./identity.ts";
import { InPlaceEdits } from "./in-place-edits.ts";
import { createLog } from "./log.ts";
import { aggregationsOf, createMeasurements } from "./measurements.ts";
import { createUi } from "./operator-ui.ts";
import { type Decision, endOfCondition, endOfReturn, endOfThrow, PhaseExit, worse } from "./phase-result.ts";
import { withScope } from "./scope.ts";
import { createStep } from "./steps.ts";
import { TaskGroup } from "./tasks.ts";

const COPIED_MEMBERS = [...FIXED_MEMBERS, ...YIELDING_MEMBERS];

export interface Surroundings {
  link: PhaseLink;
  cancel: AbortController;
  plugKeys: readonly string[];
  plug(key: string): unknown;
}

/** One call of a phase function: its context, and how it ended. */
export class Attempt {
  /** A task is still running, so the process must not run another phase. */
  leftovers = false;
  private decision?: PhaseEnd;
  private tasks?: TaskGroup;
  private readonly edits = new InPlaceEdits();

  constructor(
    private readonly job: Omit<PhaseJob, "target">,
    private readonly around: Surroundings,
  ) {}

  async run(phase: (context: never) => unknown): Promise<PhaseEnd> {
    const { link, cancel } = this.around;
    let end: PhaseEnd;
    try {
      const value = await withScope({ link, cancel, step: undefined }, () => phase(this.context() as never));
      end = this.job.condition ? endOfCondition(value) : endOfReturn(value);
    } catch (error) {
      end = endOfThrow(error);
    }
    if (this.tasks) this.leftovers = !(await this.tasks.stopAll());
    this.edits.resendChanged();
    return this.withDecisions(end);
  }

  withDecisions(end: PhaseEnd): PhaseEnd {
    return worse(this.decision, end);
  }

  /** An error from outside the function's own chain of calls: a task, a timer, or a promise that nobody awaited. */
  failInBackground(error: unknown, source: string): void {
    const end: PhaseEnd =
      error instanceof PhaseExit ? error.decision : { kind: "crashed", fault: backgroundFault(error, source) };
    this.decision = worse(this.decision, end);
    this.around.link.decided(this.decision, true);
  }

  /** Members are made when they are first read, since most phases use two or three. */
  private context(): object {
    return new Proxy(Object.create(null) as Record<string | symbol, unknown>, {
      get: (members, name) => {
        if (typeof name === "string" && name !== "then" && !(name in members)) members[name] = this.member(name);
        return members[name];
      },
      // So that `...rest` and `{ ...context }` carry the members that every phase has.
      ownKeys: () => [...new Set([...COPIED_MEMBERS, ...Object.keys(this.job.plugs ?? {})])],
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    });
  }

  private member(name: string): unknown {
    const { link, plugKeys } = this.around;
    const fixed = this.fixedMember(name);
    if (fixed) return fixed;
    const plugKey = plugKeyOf(name, plugKeys);
    if (plugKey) return this.around.plug(plugKey);
    const finished = link.finished(name);
    return finished ? viewFinished(finished) : this.yieldingMember(name);
  }

  private fixedMember(name: string): unknown {
    const { link } = this.around;
    if (name === "measurements") return createMeasurements(link, this.edits);
    if (name === "phase") return this.control();
    if (name === "run") return createRun(link, this.job.run);
    if (name === "unit") return createUnit(link, this.job.unit);
    if (name === "ui") return createUi(link, this.job.inputs ?? []);
    if (name === "log") return createLog(link);
    return name === "attach" ? createAttach(link) : undefined;
  }

  private yieldingMember(name: string): unknown {
    const { link, cancel } = this.around;
    if (name === "step") return createStep(link);
    if (name === "parameters") return Object.freeze({ ...this.job.parameters });
    if (name === "row") return this.job.row;
    if (name === "signal") return cancel.signal;
    if (name !== "tasks") return undefined;
    this.tasks = new TaskGroup(link, (error, task) => this.failInBackground(error, `The task "${task}" failed`));
    return this.tasks;
  }

  private control(): PhaseControl {
    const { link } = this.around;
    const decide =
      (kind: Decision["kind"]) =>
      (why?: string): never => {
        const decision = { kind, reason: String(why ?? "") || `The phase called phase.${kind}().` };
        this.decision = worse(this.decision, decision);
        link.decided(decision, false);
        throw new PhaseExit(decision);
      };
    return {
      ...this.job.phase,
      fail: decide("fail"),
      skip: decide("skip"),
      retry: decide("retry"),
      stop: decide("stop"),
      limits: (key, limits) => link.report({ type: "limits", key, limits: { ...limits } }),
      aggregate: (key, values, y) => void Object.assign(aggregationsOf(link, key, y === undefined ? y : { y }), values),
    };
  }
}
