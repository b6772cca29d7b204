import type { EventOf, RunEvent } from "../../core/run/events.ts";

const SAMPLE_MS = 500;
/** Pictures and long charts are shown and not stored. */
const LONGEST_STORED_VALUE = 4096;

/** Keeps a stream of live display values from filling the journal, while a replay still shows each one's last. */
export class LiveValues {
  private readonly held = new Map<string, EventOf<"ui_update">>();
  private sampledMs = Number.NEGATIVE_INFINITY;

  /** In the order emitted. */
  forJournal(events: readonly RunEvent[]): readonly RunEvent[] {
    if (this.held.size === 0 && !events.some((event) => event.type === "ui_update")) return events;
    const stored: RunEvent[] = [];
    for (const event of events) {
      if (event.type === "ui_update") this.hold(event);
      else stored.push(...this.release(event.at_ms), event);
    }
    const now = events.at(-1)?.at_ms ?? 0;
    return now - this.sampledMs >= SAMPLE_MS ? [...stored, ...this.release(now)] : stored;
  }

  private hold(event: EventOf<"ui_update">): void {
    const key = `${event.request_id} ${event.key}`;
    this.held.delete(key);
    this.held.set(key, event);
  }

  private release(now: number): RunEvent[] {
    if (this.held.size === 0) return [];
    const small = [...this.held.values()].filter(({ value }) => JSON.stringify(value).length <= LONGEST_STORED_VALUE);
    this.held.clear();
    this.sampledMs = now;
    return small;
  }
}
