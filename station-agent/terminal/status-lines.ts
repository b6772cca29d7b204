/** The lines that are redrawn: what is happening now. */
import { own } from "../../core/format/json.ts";
import { awaitsAnswer, type PromptState, progressOf, type SlotState } from "../../core/run/state.ts";
import { descriptionLines, displayLine } from "./displays.ts";
import { bar, durationText, type Line, styled } from "./lines.ts";
import type { RunIndex } from "./run-index.ts";

const MOST_SLOT_LINES = 8;
const SLOT_CELL_WIDTH = 20;

const percent = (slot: SlotState) => `${Math.floor(progressOf(slot) * 100)}%`.padStart(4);
const secondsLeft = (endsMs: number, run: RunIndex) =>
  `${Math.max(0, Math.ceil((endsMs - run.elapsedMs) / 1000))} s left`;

function activity(slot: SlotState, run: RunIndex): string {
  if (!slot.unit) return "waiting for a unit";
  const running = slot.phases.filter((phase) => phase.status === "running").slice(0, 3);
  const describe = ({ key, attempts }: (typeof running)[number]) => {
    const { countdown, steps = [] } = attempts.at(-1) ?? {};
    const step = steps.findLast(({ outcome }) => outcome === undefined)?.name;
    const wait = countdown && `${countdown.label} ${secondsLeft(countdown.ends_ms, run)}`.trim();
    return [run.phaseName(slot.key, key), step, wait].filter(Boolean).join(": ");
  };
  return running.map(describe).join(", ");
}

function slotLine(slot: SlotState, run: RunIndex): Line {
  const elapsed = slot.start_ms === undefined ? "" : `  ${durationText(run.elapsedMs - slot.start_ms)}`;
  const progress = [styled("cyan", bar(progressOf(slot))), ` ${percent(slot)} ${run.slotLabel(slot.key)}`];
  return [...progress, slot.unit ? `${slot.unit.serial_number}  ` : "", activity(slot, run), styled("dim", elapsed)];
}

/** A line for each slot, or a grid where there are too many for that. `?` marks a slot that waits for an answer. */
export function slotLines(runs: RunIndex[], columns: number): Line[] {
  const slots = runs.flatMap((run) => run.state.slots.map((slot) => ({ slot, run })));
  if (slots.length <= MOST_SLOT_LINES) return slots.map(({ slot, run }) => slotLine(slot, run));
  const cells = slots.map(({ slot, run }) => {
    const isAsking = run.state.prompts.some((prompt) => prompt.slot_id === slot.key && awaitsAnswer(prompt));
    return `${slot.name.slice(0, 11).padEnd(11)} ${percent(slot)} ${isAsking ? "?" : " "}`.padEnd(SLOT_CELL_WIDTH);
  });
  const perRow = Math.max(1, Math.floor(columns / SLOT_CELL_WIDTH));
  return Array.from({ length: Math.ceil(cells.length / perRow) }, (_, row) =>
    cells.slice(row * perRow, (row + 1) * perRow),
  );
}

export function promptTitle({ slot_id, phase_key }: Pick<PromptState, "slot_id" | "phase_key">, run: RunIndex): Line {
  return [styled("bold", `${run.slotLabel(slot_id)}${run.phaseName(slot_id, phase_key)}`)];
}

/** A prompt's title and its displays. */
export function promptLines(prompt: PromptState, run: RunIndex): Line[] {
  const displays = prompt.components.filter((component) => !component.is_input);
  const deadline =
    awaitsAnswer(prompt) && prompt.deadline_ms !== undefined ? `  ${secondsLeft(prompt.deadline_ms, run)}` : "";
  return [
    [...promptTitle(prompt, run), styled("yellow", deadline)],
    ...displays.flatMap((display) => [
      displayLine(display, own(prompt.values, display.key), run.language),
      ...descriptionLines(display, run.language),
    ]),
  ];
}
