import type { Procedure, Slot } from "../../core/format/procedure.ts";
import type { EventBody } from "../../core/run/events.ts";
import { applyUpdate, type RunFacts, type RunUpdate } from "../../core/run/reduce-slot.ts";
import type { Workers } from "../workers/handles.ts";
import type { FinishedPhase, LogLine } from "../workers/protocol.ts";
import { BOUNDS } from "./bounds.ts";
import { Cancellation } from "./cancellation.ts";
import type { EventStream } from "./event-stream.ts";
import { Resource } from "./leases.ts";
import type { Prompts } from "./prompts.ts";

const LOG_FULL: LogLine = { level: "WARNING", message: "The run's log is full. The rest is dropped." };

/** What the lanes of one execution have in common. */
export interface Surroundings {
  id: string;
  procedure: Procedure;
  workers: Workers;
  stream: EventStream;
  prompts: Prompts;
  parameters: Record<string, unknown>;
  /** A debugger may hold any code for as long as it likes. */
  timeoutsOff: boolean;
}

/** Where phases run: in one slot, or in the shared lane, whose events concern every slot. */
export class Lane {
  /** Ends teardown. */
  readonly force = new Cancellation();
  /** Ends the running phases of setup and main. */
  readonly abort = new Cancellation(this.force);
  /** Lets them finish, and starts no more. */
  readonly halt = new Cancellation(this.abort);
  readonly workerRoom: Resource;
  /** Ahead of the state, which has only what has been shown. */
  readonly facts: RunFacts = { metadata: {} };
  /** The lanes that see this one's changes to the unit and the run. */
  readonly followers: Lane[] = [];
  attachments = 0;
  private readonly finished = new Map<string, () => FinishedPhase>();
  private readonly counters = new Map<string, number>();
  private readonly logged = { lines: 0, characters: 0, full: false };

  constructor(
    readonly around: Surroundings,
    readonly slot?: Slot & { run_id: string },
    private readonly shared?: Lane,
  ) {
    this.workerRoom = new Resource("workers", around.procedure.execution.workers);
    shared?.followers.push(this);
  }

  emit(body: EventBody, atMs?: number): void {
    if (this.slot) body.slot_id = this.slot.key;
    this.around.stream.emit(body, atMs);
  }

  limitMs(ms: number | undefined): number | undefined {
    return this.around.timeoutsOff ? undefined : ms;
  }

  /** The run is ERROR from here on. */
  stationError(message: string): void {
    this.emit({ type: "station_error", message });
  }

  /** As after a failed phase. */
  haltIfPolicySays(): void {
    if (this.around.procedure.execution.on_first_failure !== "stop") return;
    for (const lane of [this, ...this.followers]) lane.halt.cancel("station_error");
  }

  update(change: RunUpdate): void {
    for (const lane of [this, ...this.followers]) applyUpdate(lane.facts, change);
    this.emit({ type: "run_updated", ...change });
  }

  log(source: { type: "phase_log"; phase_key: string } | { type: "plug_log"; plug_key: string }, line: LogLine): void {
    const { logged } = this;
    if (logged.full) return;
    logged.characters += line.message.length;
    logged.full = ++logged.lines > BOUNDS.logLinesInRun || logged.characters > BOUNDS.logCharactersInRun;
    const { level, message, file: source_file, line: line_number } = logged.full ? LOG_FULL : line;
    this.emit(Object.assign(source, { level, message, source_file, line_number }));
  }

  /** How often `name` has been counted before. */
  count(name: string): number {
    const before = this.counters.get(name) ?? 0;
    this.counters.set(name, before + 1);
    return before;
  }

  /** `describe` runs only if a later phase asks. */
  noteFinished(key: string, describe: () => FinishedPhase): void {
    this.finished.set(key, describe);
  }

  finishedPhase(key: string): FinishedPhase | undefined {
    return this.finished.get(key)?.() ?? this.shared?.finishedPhase(key);
  }
}
