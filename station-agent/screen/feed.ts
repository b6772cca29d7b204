import { HEARTBEAT_MS, type ScreenAccess, type ScreenUpdate } from "../../core/live/screen.ts";
import type { RunEvent } from "../../core/run/events.ts";
import { lightEvent, lightState } from "./lighten.ts";
import type { ScreenSource } from "./screen-source.ts";

/** Beyond this a fresh copy of the run's state is sent in place of its events. */
const MOST_WAITING_EVENTS = 5000;

/** Must serialise the update before it returns. Resolves when the screen has it, and rejects if it may not. */
export type SendUpdate = (update: ScreenUpdate) => Promise<unknown>;

/** Keeps one screen up to date, with at most one update on its way. */
export class Feed {
  /** For each run that the screen holds, the events that it lacks. A live value's key replaces its last one. */
  private readonly waiting = new Map<string, Map<string | number, RunEvent>>();
  private needsSnapshot = true;
  private viewChanged = false;
  private hasNews = false;
  private sending = false;
  private closed = false;
  private readonly heartbeat: NodeJS.Timeout;
  private readonly unsubscribe: () => void;

  constructor(
    private readonly source: ScreenSource,
    private readonly access: ScreenAccess,
    private readonly send: SendUpdate,
  ) {
    this.heartbeat = setInterval(() => this.wake(), HEARTBEAT_MS);
    this.unsubscribe = source.subscribe({
      viewChanged: () => {
        this.viewChanged = true;
        this.wake();
      },
      events: (id, events) => this.collect(id, events),
    });
    this.wake();
  }

  close(): void {
    this.closed = true;
    clearInterval(this.heartbeat);
    this.unsubscribe();
  }

  private collect(id: string, events: readonly RunEvent[]): void {
    const waiting = this.waiting.get(id);
    for (const event of waiting ? events : []) {
      const key = event.type === "ui_update" ? `${event.request_id}/${event.key}` : event.seq;
      waiting?.delete(key);
      waiting?.set(key, event);
    }
    if (waiting && waiting.size > MOST_WAITING_EVENTS) this.waiting.delete(id);
    this.wake();
  }

  private wake(): void {
    this.hasNews = true;
    if (this.sending) return;
    this.sending = true;
    // After the present turn, so that an event and the change of view that it causes arrive together.
    setImmediate(() => this.drain());
  }

  private async drain(): Promise<void> {
    while (this.hasNews && !this.closed) {
      this.hasNews = false;
      try {
        await this.send(this.nextUpdate());
      } catch {
        // The next heartbeat starts afresh, since the screen may or may not have had this one.
        [this.needsSnapshot, this.hasNews] = [true, false];
      }
    }
    this.sending = false;
  }

  private nextUpdate(): ScreenUpdate {
    const update: ScreenUpdate = { now: Date.now() };
    if (this.needsSnapshot) {
      update.access = this.access;
      this.waiting.clear();
    }
    if (this.needsSnapshot || this.viewChanged) update.view = this.source.view();
    [this.needsSnapshot, this.viewChanged] = [false, false];
    const held = new Map(this.waiting);
    this.waiting.clear();
    for (const run of this.source.runs()) {
      const events = held.get(run.id);
      if (!events) update.runs = { ...update.runs, [run.id]: lightState(run.state) };
      else if (events.size > 0) update.events = { ...update.events, [run.id]: Array.from(events.values(), lightEvent) };
      if (run.state.status !== "finished") update.elapsed = { ...update.elapsed, [run.id]: run.elapsedMs() };
      this.waiting.set(run.id, new Map());
    }
    return update;
  }
}
