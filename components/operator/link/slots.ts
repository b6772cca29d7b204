import type { LocalText } from "../../../core/format/local-text.ts";
import type { ScreenState } from "../../../core/live/screen.ts";
import type { SlotView } from "../../../core/live/view.ts";
import { IDENTIFY_KEY } from "../../../core/run/events.ts";
import {
  awaitsAnswer,
  type PhaseState,
  type PromptState,
  type RunState,
  type SlotState,
} from "../../../core/run/state.ts";
import type { Wording } from "../text/wording.ts";

/** A slot of the station, with its present or last run. */
export interface Slot extends SlotView {
  execution?: RunState | undefined;
  state?: SlotState | undefined;
}

export interface OpenPrompt {
  prompt: PromptState;
  execution: RunState;
  /** Absent for a phase that all slots share. */
  slot: Slot | undefined;
}

export function slotsOf({ view, runs }: ScreenState): Slot[] {
  return view.slots.map((slot) => {
    const execution = slot.run === null ? undefined : runs[slot.run];
    return { ...slot, execution, state: execution?.slots.find(({ key }) => key === slot.key) };
  });
}

export function slotName(slot: SlotView, { local }: Wording): string {
  return local(slot.translations?.name) ?? slot.name;
}

/** Oldest first, across all slots. */
export function promptsOf({ runs }: ScreenState, slots: Slot[]): OpenPrompt[] {
  const openedAt = ({ prompt, execution }: OpenPrompt): number => Date.parse(execution.started_at) + prompt.opened_ms;
  return Object.values(runs)
    .flatMap((execution) =>
      execution.prompts.map((prompt) => ({ prompt, execution, slot: slots.find(({ key }) => key === prompt.slot_id) })),
    )
    .sort((a, b) => openedAt(a) - openedAt(b));
}

/** Request ids are unique only within an execution. */
export function idOf({ prompt, execution }: OpenPrompt): string {
  return `${execution.execution_id}/${prompt.request_id}`;
}

export function asksIdentity({ prompt }: OpenPrompt): boolean {
  return prompt.phase_key === IDENTIFY_KEY && awaitsAnswer(prompt);
}

export function isQuestion({ prompt }: OpenPrompt): boolean {
  return prompt.phase_key !== IDENTIFY_KEY && awaitsAnswer(prompt);
}

export function isRunning({ state, execution }: Slot): boolean {
  return state?.unit !== undefined && execution?.status !== "finished";
}

export function serialOf({ state, pending }: Slot): string | undefined {
  return pending?.serial_number ?? state?.unit?.serial_number;
}

export function phaseName(phase: PhaseState): LocalText {
  return phase.translations?.name ?? phase.name;
}

export function currentPhase(state: SlotState): PhaseState | undefined {
  const latest = state.phases[state.current];
  return latest?.status === "running" ? latest : state.phases.find(({ status }) => status === "running");
}

/** What a running slot is doing, in a few words. */
export function activityOf(state: SlotState, { t, local }: Wording): string | undefined {
  if (state.abort) return t("stopping");
  if (state.weight_total > 0 && state.phases.at(-1)?.status === "finished" && !currentPhase(state))
    return t("finishing");
  // Between two phases the last one's name stays, or the line would flicker.
  const phase = currentPhase(state) ?? state.phases[state.current];
  return phase && phase.status !== "pending" ? local(phaseName(phase)) : t("starting");
}

const firstSeen = new WeakMap<RunState, number>();

/** The station's last word on the time, carried forward by this screen's clock. */
export function elapsedOf(execution: RunState): number {
  if (execution.status === "finished") return execution.elapsed_ms;
  const seen = firstSeen.get(execution) ?? performance.now();
  firstSeen.set(execution, seen);
  return execution.elapsed_ms + performance.now() - seen;
}
