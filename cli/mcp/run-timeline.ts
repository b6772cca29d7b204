const EVENTS_KEPT = 2000;

/** Logs and live values would crowd out the phases, and the run's record has what lasts of them. */
const TIMELINE_TYPES =
  /^(run_|phase_(started|finished|skipped)|plan$|identify_resolved|plug_status|ui_(request|timeout))/;

/** The run in progress, or else the last one, as the events that mark its course. */
export class RunTimeline {
  #status: "idle" | "running" | "finished" = "idle";
  #startedAt = 0;
  #events: object[] = [];
  #leftOut = 0;

  /** True if the event changed the timeline. */
  add(event: object): boolean {
    const type = "type" in event ? String(event.type) : "";
    if (!TIMELINE_TYPES.test(type)) return false;
    if (type === "run_started") {
      this.#status = "running";
      this.#startedAt = performance.now();
      this.#events = [];
      this.#leftOut = 0;
    }
    if (type === "run_finished") this.#status = "finished";
    this.#events.push({ elapsed_ms: Math.round(performance.now() - this.#startedAt), ...event });
    if (this.#events.length > EVENTS_KEPT) {
      this.#events.shift();
      this.#leftOut += 1;
    }
    return true;
  }

  toJSON(): object {
    return { status: this.#status, earlier_events_left_out: this.#leftOut, events: this.#events };
  }
}
