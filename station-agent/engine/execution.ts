import { randomUUID } from "node:crypto";
import { messageOf } from "../../core/errors/error.ts";
import type { Slot } from "../../core/format/procedure.ts";
import type { Identity } from "../../core/prompts/identity.ts";
import { PROTOCOL_VERSION, type RunEvent } from "../../core/run/events.ts";
import type { PlugChoice } from "../../core/run/parts.ts";
import type { RunState } from "../../core/run/state.ts";
import { newExecutionId } from "../journal/execution-id.ts";
import type { Workers } from "../workers/handles.ts";
import type { EngineOptions, Execution, StartOptions } from "./contract.ts";
import { EventStream } from "./event-stream.ts";
import { adoptIdentity, askIdentity, recheckRequirements } from "./identify.ts";
import { Lane } from "./lane.ts";
import type { Mask } from "./mask.ts";
import { plannedPhases, type Stages, withGeneratedRows } from "./plan.ts";
import type { PlugRack } from "./plug-rack.ts";
import { Prompts } from "./prompts.ts";
import { runStages } from "./stages.ts";

/** What an execution borrows from its engine. */
export interface Bench {
  options: EngineOptions;
  workers: Workers;
  rack: PlugRack;
  plugChoices: PlugChoice[];
  mask: Mask;
  hasGenerators: boolean;
  warm(slots: number): Promise<void>;
  publish(events: readonly RunEvent[], execution: Execution): void;
  isUnderTest(serial: string): boolean;
  /** Its slots are free from here on, so a listener may start the next unit on seeing the verdict. */
  release(execution: Execution): void;
}

/** Each slot with its identity, where the start has settled it. */
export type Seats = readonly { slot: Slot; identity: Identity | undefined }[];

export class RunningExecution implements Execution {
  readonly id = newExecutionId();
  readonly slots: readonly string[];
  readonly finished: Promise<RunState>;
  private readonly stream: EventStream;
  private readonly prompts: Prompts;
  private readonly shared: Lane;
  private readonly lanes: readonly Lane[];

  /** Throws `journal_unwritable`. */
  constructor(
    private readonly bench: Bench,
    private readonly options: StartOptions,
    seats: Seats,
    stages: Stages,
  ) {
    const { procedure, debug } = bench.options;
    const slots = seats.map(({ slot }) => ({ key: slot.key, name: slot.name, run_id: randomUUID() }));
    const parameters = options.parameters ?? procedure.parameters;
    this.slots = slots.map((slot) => slot.key);
    this.stream = this.openStream(slots, parameters);
    this.prompts = new Prompts(this.id, this.stream, debug ? { answers: options.answers } : options);
    const { id, stream, prompts } = this;
    const around = { id, procedure, workers: bench.workers, stream, prompts, parameters, timeoutsOff: Boolean(debug) };
    this.shared = new Lane(around);
    this.lanes = slots.map((slot) => new Lane(around, slot, this.shared));
    this.finished = this.run(seats, stages);
  }

  get state(): RunState {
    return this.stream.state;
  }

  elapsedMs(): number {
    return this.state.status === "finished" ? this.state.elapsed_ms : this.stream.now();
  }

  holds(serial: string): boolean {
    return this.lanes.some((lane) => lane.facts.unit?.serial_number.toLowerCase() === serial.toLowerCase());
  }

  answer: Execution["answer"] = (requestId, values) => this.prompts.answer(requestId, values);

  abandonPrompts(reason: string): void {
    this.prompts.abandon(reason);
  }

  abort({ slot, reason = "The operator aborted the run." }: { slot?: string; reason?: string } = {}): void {
    this.stop("abort", slot, reason);
  }

  forceStop({ slot }: { slot?: string } = {}): void {
    this.stop("force", slot, "The operator forced the run to stop, without its teardown.");
  }

  private stop(how: "abort" | "force", slot: string | undefined, reason: string): void {
    const lanes = this.lanes.filter((lane) => (slot === undefined || lane.slot?.key === slot) && !lane[how].reason);
    for (const lane of lanes) {
      lane.emit({ type: "abort_requested", reason, forced: how === "force" });
      lane[how].cancel("aborted");
    }
    if (this.lanes.every((lane) => lane.abort.reason)) this.shared.abort.cancel("aborted");
    if (this.lanes.every((lane) => lane.force.reason)) this.shared.force.cancel("aborted");
  }

  private openStream(slots: (Slot & { run_id: string })[], parameters: NonNullable<StartOptions["parameters"]>) {
    const { bench } = this;
    const { procedure, procedureId, deploymentId, journal } = bench.options;
    const { name, version, translations } = procedure;
    return new EventStream({
      journal,
      upload: this.options.upload,
      mask: bench.mask,
      opening: {
        type: "run_started",
        procedure_id: procedureId ?? procedure.id ?? name,
        protocol_version: PROTOCOL_VERSION,
        execution_id: this.id,
        procedure: { name, version, translations },
        slots,
        plugs: bench.plugChoices,
        parameters,
        deployment_id: deploymentId,
        tags: this.options.tags,
      },
      publish: (events) => bench.publish(events, this),
      onJournalFailure: () => {
        for (const lane of [this.shared, ...this.lanes]) lane.halt.cancel("station_error");
      },
    });
  }

  private async run(seats: Seats, selected: Stages): Promise<RunState> {
    const { bench, shared } = this;
    try {
      const warming = bench.warm(seats.length);
      const stages = bench.hasGenerators ? await withGeneratedRows(selected, shared) : selected;
      shared.emit({ type: "plan", phases: plannedPhases(stages) });
      await Promise.all([warming, ...seats.map((seat, index) => this.identify(seat, this.lanes[index]))]);
      const lanes = this.lanes.filter((lane) => lane.facts.unit);
      const plugs = { rack: bench.rack, keepStationPlugs: !this.options.last };
      const admitted = lanes.map((lane) => lane.facts.unit?.serial_number);
      if (lanes.length > 0) await runStages(shared, lanes, stages, plugs);
      await Promise.all(lanes.map((lane, index) => recheckRequirements(lane, admitted[index], this.options)));
    } catch (error) {
      shared.stationError(`Jigline itself failed: ${messageOf(error)}`);
    }
    await this.stream.finish(() => bench.release(this));
    return this.state;
  }

  private async identify({ slot, identity }: Seats[number], lane: Lane | undefined): Promise<void> {
    if (lane && identity) adoptIdentity(lane, identity);
    else if (lane) await askIdentity(lane, slot, this.options, this.bench.isUnderTest);
  }
}
