import type { Component } from "../../core/format/components.ts";
import { localize } from "../../core/format/local-text.ts";
import { IDENTIFY_KEY } from "../../core/run/events.ts";
import type { PhaseState, RunState, SlotState } from "../../core/run/state.ts";

/** One execution as the terminal follows it: its latest state, and quick ways to the names in it. */
export class RunIndex {
  /** The components of each open prompt. A prompt may open and close within one batch, and so never be in the state. */
  readonly asked = new Map<string, Component[]>();
  private positions = new Map<string, number>();
  private receivedAt = performance.now();

  constructor(
    public state: RunState,
    readonly language: string,
  ) {}

  update(state: RunState): void {
    this.state = state;
    this.receivedAt = performance.now();
  }

  get elapsedMs(): number {
    return this.state.elapsed_ms + performance.now() - this.receivedAt;
  }

  /** A shared phase is in every slot, so an event without a slot finds it in the first. */
  slot(key: string | undefined): SlotState | undefined {
    return key === undefined ? this.state.slots[0] : this.state.slots.find((slot) => slot.key === key);
  }

  /** `[Left] `. Empty for a shared phase, and where the procedure has no slots. */
  slotLabel(key: string | undefined): string {
    return key === undefined || key === "default" ? "" : `[${this.slot(key)?.name ?? key}] `;
  }

  phase(slotKey: string | undefined, key: string): PhaseState | undefined {
    const phases = this.slot(slotKey)?.phases ?? [];
    if (phases[this.positions.get(key) ?? -1]?.key !== key)
      this.positions = new Map(phases.map((phase, index) => [phase.key, index]));
    return phases[this.positions.get(key) ?? -1];
  }

  phaseName(slotKey: string | undefined, key: string): string {
    if (key === IDENTIFY_KEY) return "Identify the unit";
    const phase = this.phase(slotKey, key);
    return phase
      ? [...(phase.groups ?? []), localize(phase.translations?.name ?? phase.name, this.language)].join(" › ")
      : key;
  }
}
