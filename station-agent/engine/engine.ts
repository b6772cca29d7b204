import { JiglineError, messageOf } from "../../core/errors/error.ts";
import type { Language, Plug, Procedure, Slot } from "../../core/format/procedure.ts";
import { selectByTags, selectPlugs } from "../../core/format/select.ts";
import { allEntries, allPhases, codeRefsOf, stagesOf } from "../../core/format/walk.ts";
import type { RunEvent } from "../../core/run/events.ts";
import type { Workers } from "../workers/handles.ts";
import { startWorkers } from "../workers/start-workers.ts";
import type { Engine, EngineOptions, EventListener, Execution, StartOptions } from "./contract.ts";
import { type Bench, RunningExecution } from "./execution.ts";
import { settledIdentity } from "./identify.ts";
import { Mask } from "./mask.ts";
import { PlugRack } from "./plug-rack.ts";
import { type ConfiguredPlugs, configurePlugs } from "./secrets.ts";

/** Beyond this many, workers start as they are needed. */
const MOST_WARMED = 64;

export function isSimulator(plug: Plug): boolean {
  return plug.tags.includes("simulator");
}

/** Throws if a secret or Python is missing, or the TypeScript does not compile. `start` replaces the worker processes. */
export async function openEngine(options: EngineOptions, start = startWorkers): Promise<Engine> {
  const { procedure, folder, bundle, python, debug } = options;
  const chosen = selectPlugs(procedure.plugs, [...(options.plugTags ?? [])]);
  const configured = configurePlugs(chosen, options.plugConfig, options.secrets);
  const targets = codeRefsOf({ ...procedure, plugs: chosen });
  const workers = await start({ folder, bundle, python, debug, targets, plugKeys: chosen.map((plug) => plug.key) });
  return new WarmEngine(options, workers, configured);
}

class WarmEngine implements Engine {
  readonly procedure: Procedure;
  executions: RunningExecution[] = [];
  private readonly bench: Bench;
  private readonly languages: Language[];
  private readonly listeners = new Set<EventListener>();
  /** With those of starts that are still being checked. */
  private readonly busySlots = new Set<string>();
  private closing: Promise<string[]> | undefined;

  constructor(options: EngineOptions, workers: Workers, { plugs, secretValues }: ConfiguredPlugs) {
    this.procedure = options.procedure;
    const entries = stagesOf(this.procedure);
    this.languages = [...new Set(allPhases(entries).flatMap((phase) => phase.code?.language ?? []))];
    this.bench = {
      options,
      workers,
      rack: new PlugRack(plugs, workers, ["station", "execution"]),
      plugChoices: plugs.map((plug) => ({
        key: plug.key,
        name: plug.name,
        tags: plug.tags,
        simulated: isSimulator(plug),
      })),
      mask: new Mask(secretValues),
      hasGenerators: allEntries(entries).some((entry) => entry.kind === "generated"),
      // A worker that cannot start is reported by the phase that needs it.
      warm: (slots) => this.warm(slots).catch(() => {}),
      publish: (events, execution) => this.publish(events, execution),
      isUnderTest: (serial) => this.executions.some((execution) => execution.holds(serial)),
      release: (execution) => {
        this.executions = this.executions.filter((other) => other !== execution);
        for (const key of execution.slots) this.busySlots.delete(key);
      },
    };
  }

  subscribe(listener: EventListener): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  async warm(slots = this.procedure.execution.slots.length): Promise<void> {
    const { strategy } = this.procedure.execution;
    const count = strategy === "slot_first" || this.bench.options.debug ? 1 : Math.min(slots, MOST_WARMED);
    await Promise.all(this.languages.map((language) => this.bench.workers.warm(language, count)));
  }

  async start(options: StartOptions): Promise<Execution> {
    const { procedure } = this;
    const slots = this.freeSlots(options.slots);
    const main = options.tags === undefined ? procedure.main : selectByTags(procedure.main, options.tags).main;
    for (const slot of slots) this.busySlots.add(slot.key);
    try {
      const seat = async (slot: Slot) => ({ slot, identity: await settledIdentity(procedure, slot, options) });
      const seats = await Promise.all(slots.map(seat));
      if (this.closing) throw new JiglineError("conflict", `${procedure.name} is being closed, so no unit can start.`);
      const stages = { setup: procedure.setup, main, teardown: procedure.teardown };
      const execution = new RunningExecution(this.bench, options, seats, stages);
      this.executions = [...this.executions, execution];
      return execution;
    } catch (error) {
      for (const slot of slots) this.busySlots.delete(slot.key);
      throw error;
    }
  }

  close(): Promise<string[]> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<string[]> {
    const { rack, workers, mask } = this.bench;
    for (const execution of this.executions) execution.abort({ reason: "The station was shut down." });
    await Promise.all(this.executions.map((execution) => execution.finished));
    const problems = await rack.closeAll();
    await workers.close();
    return problems.map((problem) => mask.text(problem));
  }

  private freeSlots(keys: readonly string[] | undefined): Slot[] {
    const all = this.procedure.execution.slots;
    const unknown = keys?.find((key) => !all.some((slot) => slot.key === key));
    if (unknown !== undefined || keys?.length === 0) {
      throw new JiglineError("invalid_argument", `${this.procedure.name} has no slot "${unknown ?? ""}".`, {
        argument: "slots",
        constraint: `one of ${all.map((slot) => slot.key).join(", ")}`,
      });
    }
    const slots = keys ? all.filter((slot) => keys.includes(slot.key)) : all;
    // Slots that start together share setup and teardown, which two starts at once would run against each other.
    const needed = this.procedure.execution.start === "together" ? all : slots;
    const busy = needed.find((slot) => this.busySlots.has(slot.key));
    if (!busy) return slots;
    throw new JiglineError("slot_busy", `${all.length > 1 ? busy.name : "The station"} is still testing a unit.`, {
      suggestion: "Wait for its verdict, or abort it.",
    });
  }

  private publish(events: readonly RunEvent[], execution: Execution): void {
    for (const listener of this.listeners) {
      try {
        listener(events, execution);
      } catch (error) {
        // A broken view must not keep a run from its teardown.
        process.emitWarning(`A view of the run failed: ${messageOf(error)}`);
      }
    }
  }
}
