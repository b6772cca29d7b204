import { messageOf } from "../../core/errors/error.ts";
import { finishedEvent } from "../../core/run/endings.ts";
import type { EventBody, EventOf, RunEvent } from "../../core/run/events.ts";
import { reduceInPlace } from "../../core/run/reducer.ts";
import { emptyState } from "../../core/run/state.ts";
import type { Journal } from "../journal/journal.ts";
import type { JournalWriter } from "../journal/journal-writer.ts";
import { LiveValues } from "./live-values.ts";
import type { Mask } from "./mask.ts";

/** Far below a screen's frame, and long enough for a burst of quick phases to share one write. */
const BATCH_MS = 4;

export interface StreamOptions {
  journal: Journal;
  upload: boolean;
  mask: Mask;
  opening: Omit<EventOf<"run_started">, "seq" | "at_ms" | "started_at">;
  publish(events: readonly RunEvent[]): void;
  /** The run can no longer pass, so it need not go on. */
  onJournalFailure(): void;
}

/** The path of every event: masked, stamped, written to the journal, folded into the state, and only then shown. */
export class EventStream {
  readonly state = emptyState();
  private readonly wallStart = Date.now();
  private readonly monotonicStart = performance.now();
  private formatted = { wall: Number.NaN, text: "" };
  private readonly writer: JournalWriter;
  private readonly liveValues = new LiveValues();
  private batch: RunEvent[];
  /** How many at the head of the batch are in the journal already. */
  private journalled = 1;
  /** Present once a write has failed: what to try again at the end. */
  private backlog: RunEvent[] | undefined;
  private nextSeq = 1;
  private scheduled: NodeJS.Timeout | undefined;
  private sealed = false;

  /** Throws `journal_unwritable`. */
  constructor(private readonly options: StreamOptions) {
    const stamps = { started_at: this.timestamp(0), seq: 0, at_ms: 0 };
    const first = options.mask.event(Object.assign(options.opening, stamps));
    this.writer = options.journal.create(first, options.upload);
    this.batch = [first];
    this.schedule();
  }

  /** Milliseconds since the start, to the microsecond. A step of the wall clock does not move it. */
  now(): number {
    return Math.round((performance.now() - this.monotonicStart) * 1000) / 1000;
  }

  timestamp(ms: number): string {
    const wall = Math.floor(this.wallStart + ms);
    if (wall !== this.formatted.wall) this.formatted = { wall, text: new Date(wall).toISOString() };
    return this.formatted.text;
  }

  /** Takes `body` over. It is written and shown with its batch. */
  emit(body: EventBody, atMs = this.now()): void {
    if (this.sealed) return;
    this.batch.push(this.stamp(this.options.mask.event(body), atMs));
    this.schedule();
  }

  saveAttachment(id: string, data: Uint8Array): void {
    try {
      this.writer.saveAttachment(id, this.options.mask.bytes(data));
    } catch (error) {
      this.journalFailed(error);
      throw error;
    }
  }

  /** Decides the verdicts and syncs them. `beforeShowing` runs when only the showing is left. */
  async finish(beforeShowing: () => void): Promise<void> {
    while (this.batch.length > 0) this.flush();
    let last = await this.commitVerdicts();
    // The first failure made every run ERROR, which may now be all that the disk has room for.
    last ??= (await this.commitVerdicts()) ?? this.stamp(finishedEvent(this.state), this.now());
    await this.writer.close();
    reduceInPlace(this.state, last);
    beforeShowing();
    this.options.publish([last]);
  }

  private async commitVerdicts(): Promise<RunEvent | undefined> {
    this.sealed = true;
    const last = this.stamp(finishedEvent(this.state), this.now());
    try {
      if (this.backlog) this.writer.append(this.backlog);
      this.backlog &&= [];
      await this.writer.commit(last);
      return last;
    } catch (error) {
      this.nextSeq = last.seq;
      this.journalFailed(error);
      this.flush();
      return undefined;
    }
  }

  private stamp(body: EventBody, atMs: number): RunEvent {
    const event = body as RunEvent;
    event.seq = this.nextSeq++;
    event.at_ms = atMs;
    return event;
  }

  private schedule(): void {
    this.scheduled ??= setTimeout(() => this.flush(), BATCH_MS);
  }

  private flush(): void {
    clearTimeout(this.scheduled);
    this.scheduled = undefined;
    const events = this.batch;
    if (events.length === 0) return;
    this.batch = [];
    this.write(this.liveValues.forJournal(this.journalled > 0 ? events.slice(this.journalled) : events));
    this.journalled = 0;
    for (const event of events) reduceInPlace(this.state, event);
    this.options.publish(events);
  }

  private write(events: readonly RunEvent[]): void {
    try {
      if (!this.backlog) this.writer.append(events);
    } catch (error) {
      this.journalFailed(error);
    }
    // They are still shown, as teardown may need the operator, and the verdict can only be ERROR.
    for (const event of this.backlog ? events : []) this.backlog?.push(event);
  }

  private journalFailed(error: unknown): void {
    if (this.backlog) return;
    this.backlog = [];
    this.batch.push(this.stamp({ type: "station_error", message: messageOf(error) }, this.now()));
    this.schedule();
    this.options.onJournalFailure();
  }
}
