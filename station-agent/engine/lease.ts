import { JiglineError } from "../../core/errors/error.ts";
import type { CodeRef } from "../../core/format/procedure.ts";
import type { Broker } from "../workers/handles.ts";
import { helperLimitMs } from "./bounds.ts";
import { CallTiming } from "./call-timing.ts";
import { Cancellation, pause, withSignal } from "./cancellation.ts";
import type { Flow } from "./flow.ts";
import { acquire, type Resource, release } from "./leases.ts";
import type { PlugInstance } from "./plug-instance.ts";
import { resourcesOf } from "./plug-rack.ts";

export interface Needs {
  code?: CodeRef;
  uses: readonly string[];
  takesWorker: boolean;
  timeoutMs?: number;
}

async function plugKeysOf({ code, uses, timeoutMs }: Needs, { lane, rack, halt }: Flow): Promise<readonly string[]> {
  const { workers } = lane.around;
  if (!code || rack.plugs.length === 0) return uses;
  return [
    ...uses,
    ...(await withSignal(halt, timeoutMs && helperLimitMs(timeoutMs), (signal) => workers.plugsOf(code, signal))),
  ];
}

/** What one function holds while it runs: a worker and its plugs. It is also the broker of the function's calls. */
export class Lease {
  readonly timing = new CallTiming();
  /** Time spent behind other phases. */
  waitedMs: number | undefined;
  /** Those of its plugs that it has opened, or found open. */
  private readonly reached: PlugInstance[] = [];
  private holdsWorker: boolean;
  private operatorWaits = 0;
  private ended: Cancellation | undefined;

  private constructor(
    private readonly flow: Flow,
    private readonly instances: readonly PlugInstance[],
    private readonly resources: readonly Resource[],
    private readonly takesWorker: boolean,
  ) {
    this.holdsWorker = takesWorker;
  }

  /** Undefined if the flow is halted first. */
  static async take(needs: Needs, flow: Flow): Promise<Lease | undefined> {
    const { lane, rack, halt } = flow;
    const keys = await plugKeysOf(needs, flow);
    const instances = keys.length > 0 ? rack.forAttempt(keys, lane) : [];
    const resources = resourcesOf(instances);
    const granted = acquire(needs.takesWorker ? [...resources, lane.workerRoom] : resources, halt);
    const queuedMs = typeof granted === "boolean" ? undefined : lane.around.stream.now();
    if (!(await granted)) return undefined;
    const lease = new Lease(flow, instances, resources, needs.takesWorker);
    if (queuedMs !== undefined) {
      // The phase that made room may be about to stop the run.
      await pause(0, halt);
      lease.waitedMs = Math.round(lane.around.stream.now() - queuedMs);
    }
    for (const instance of instances) {
      if (halt.reason) break;
      lease.reached.push(instance);
      await instance.open();
    }
    if (!halt.reason) return lease;
    await lease.end();
    return undefined;
  }

  /** Why one of its plugs cannot be used. */
  get failure(): string | undefined {
    return this.instances.find((instance) => instance.failure)?.failure;
  }

  methods(): Record<string, readonly string[]> | undefined {
    if (this.instances.length === 0) return undefined;
    return Object.fromEntries(this.instances.map((instance) => [instance.plug.key, instance.methods]));
  }

  readonly broker: Broker = async (key, request, signal) => {
    const { lane } = this.flow;
    const instance = this.instances.find((leased) => leased.plug.key === key) ?? (await this.unleased(key));
    instance.noteUser(lane);
    const startMs = lane.around.stream.now();
    const reply = await instance.request(request, signal);
    this.timing.note(key, request, reply, startMs, lane.around.stream.now());
    return reply;
  };

  /** Waiting for an operator takes no worker. The plugs stay leased. */
  async awaitOperator<Result>(answer: Promise<Result>): Promise<Result> {
    const { workerRoom } = this.flow.lane;
    this.operatorWaits++;
    this.giveBackWorker();
    const result = await answer;
    this.ended ??= new Cancellation();
    if (--this.operatorWaits > 0 || !this.takesWorker || !(await acquire([workerRoom], this.ended))) return result;
    if (this.holdsWorker || this.ended.reason) release([workerRoom]);
    else this.holdsWorker = true;
    return result;
  }

  /** A second call does nothing. */
  async end(): Promise<void> {
    if (this.ended?.reason) return;
    this.ended ??= new Cancellation();
    this.ended.cancel("stopped");
    for (const instance of this.reached.toReversed()) {
      if (instance.plug.scope !== "phase") continue;
      // One that hung is opened again, so that its clean-up can make the instrument safe.
      if (!this.flow.lane.force.reason) await instance.open();
      await instance.close();
    }
    const worker = this.holdsWorker ? [this.flow.lane.workerRoom] : [];
    this.holdsWorker = false;
    release([...this.resources, ...worker]);
  }

  private giveBackWorker(): void {
    if (!this.holdsWorker) return;
    this.holdsWorker = false;
    release([this.flow.lane.workerRoom]);
  }

  private async unleased(key: string): Promise<PlugInstance> {
    const { rack, lane } = this.flow;
    const instance = rack.find(key);
    if (instance && resourcesOf(instance.withUses()).length === 0) return instance.open().then(() => instance);
    if (!lane.slot && rack.plugs.some((plug) => plug.key === key && plug.scope === "slot")) {
      throw new JiglineError("plug_unavailable", `A shared phase cannot call ${key}, which belongs to a slot.`, {
        suggestion: 'Give the plug "scope: execution".',
      });
    }
    throw new JiglineError("plug_not_leased", `The phase called the plug ${key} without its lease.`, {
      suggestion: `Name ${key} in the function's parameters, or add "uses: [${key}]" to the phase.`,
    });
  }
}
