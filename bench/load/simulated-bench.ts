import { randomUUID } from "node:crypto";
import type { StationView } from "../../core/live/view.ts";
import { reduceInPlace } from "../../core/run/reducer.ts";
import { emptyState } from "../../core/run/state.ts";
import type { ScreenListener, ScreenSource, ShownRun } from "../../station-agent/screen/screen-source.ts";
import type { ModelUnit } from "./model-unit.ts";

/** In the engine's place, it plays the model unit's events to the agent's real link. */
export class SimulatedBench implements ScreenSource {
  queued = 0;
  private readonly listeners = new Set<ScreenListener>();
  private run: ShownRun | undefined;
  private played = 0;
  private passed = 0;

  constructor(private readonly model: ModelUnit) {}

  /** Plays the unit up to `fraction` of its events. The call after a whole unit starts the next. */
  playTo(fraction: number): void {
    const { events } = this.model;
    const isNew = !this.run || this.played === events.length;
    const state = this.run && !isNew ? this.run.state : emptyState();
    const from = isNew ? 0 : this.played;
    const id = this.run && !isNew ? this.run.id : randomUUID();
    this.run = { id, state, elapsedMs: () => state.elapsed_ms };
    this.played = Math.ceil(events.length * fraction);
    const batch = events.slice(from, this.played);
    for (const event of batch) reduceInPlace(state, event);
    if (fraction === 1) this.passed++;
    for (const listener of this.listeners) listener.events(id, batch);
    if (isNew || fraction === 1) this.changed();
  }

  changed(): void {
    for (const listener of this.listeners) listener.viewChanged();
  }

  view(): StationView {
    const { view } = this.model;
    const busy = this.run !== undefined && this.run.state.status !== "finished";
    return {
      ...view,
      queue: { queued: this.queued, parked: 0 },
      shift: { ...view.shift, pass: this.passed },
      slots: view.slots.map((slot) => ({ ...slot, run: this.run?.id ?? null, busy })),
    };
  }

  runs(): ShownRun[] {
    return this.run ? [this.run] : [];
  }

  procedureFolder(): undefined {}

  subscribe(listener: ScreenListener): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  command(): Promise<void> {
    return Promise.reject(new Error("A simulated station is only watched."));
  }
}
