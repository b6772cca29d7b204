import { useState } from "react";
import type { Answer, Component } from "../../../core/format/components.ts";
import type { ScreenCommand } from "../../../core/live/commands.ts";
import type { ScreenState } from "../../../core/live/screen.ts";
import type { SlotView } from "../../../core/live/view.ts";
import {
  asksIdentity,
  idOf,
  isQuestion,
  isRunning,
  type OpenPrompt,
  promptsOf,
  type Slot,
  slotsOf,
} from "../link/slots.ts";

/** Where the next unit goes, and what must be said about it. */
export interface Intake {
  /** Changes whenever the form must start afresh. */
  id: string;
  slot: Slot | undefined;
  inputs: Component[];
  /** False where the unit will wait for other slots to be filled. */
  startsAtOnce: boolean;
  command(values: Record<string, Answer>): ScreenCommand;
}

/** What is in front of the operator now. */
export interface Scene {
  slots: Slot[];
  prompts: OpenPrompt[];
  /** The tile that the operator tapped. */
  selected: Slot | undefined;
  /** The slot in the main panel. */
  shown: Slot | undefined;
  question: OpenPrompt | undefined;
  intake: Intake | undefined;
  /** A unit has been presented and has not started, so all its fields show, and the slot's last verdict does not. */
  isHeldUp: boolean;
  select(slot: string | undefined): void;
  holdUp(held: boolean): void;
}

const isFree = ({ busy, pending }: SlotView): boolean => !busy && !pending;

/** Changes with each unit, even one so quick that the screen never saw the slot busy. */
const occupancyOf = ({ key, run }: SlotView): string => `${key}/${run}`;

/** The slot for the next scan. A surprise here would put one unit's verdict on another, so it follows fixed rules. */
function useTarget(slots: Slot[], selected: Slot | undefined, isBatch: boolean): Slot | undefined {
  const [kept, keep] = useState<string>();
  const free = slots.filter(isFree);
  // Once shown it stays until it is filled: a slot that comes free must not catch a scan meant for another.
  const next = free.find((slot) => occupancyOf(slot) === kept) ?? free.find(({ state }) => !state) ?? free[0];
  const occupancy = next && occupancyOf(next);
  if (occupancy !== kept) keep(occupancy);
  const tapped = free.find((slot) => slot === selected);
  if (!isBatch) return tapped ?? next;
  // A batch is scanned in order, and looking at a verdict of the last one does not change where it begins.
  const isLookingBack = tapped?.state !== undefined && !slots.some(({ pending }) => pending);
  return (isLookingBack ? undefined : tapped) ?? free[0];
}

/** The tile that was tapped. It lets go once its question is answered, so that the queue moves on. */
function useSelection(questions: OpenPrompt[]): [string | undefined, (slot: string | undefined) => void] {
  const [selection, setSelection] = useState<{ slot: string | undefined; isAsking: boolean }>();
  const isAsking = (slot: string | undefined): boolean => questions.some((open) => slot && open.slot?.key === slot);
  if (selection && selection.isAsking !== isAsking(selection.slot)) {
    setSelection(selection.isAsking ? undefined : { ...selection, isAsking: true });
  }
  return [selection?.slot, (slot) => setSelection({ slot, isAsking: isAsking(slot) })];
}

function intakeOf(
  { view, can_control }: ScreenState,
  prompts: OpenPrompt[],
  target: Slot | undefined,
): Intake | undefined {
  if (!can_control) return undefined;
  // `jigline run --ui browser` asks who the unit is with a prompt.
  const asked = prompts.find(asksIdentity);
  if (asked) {
    const { request_id, components } = asked.prompt;
    return {
      id: idOf(asked),
      slot: asked.slot,
      inputs: components,
      startsAtOnce: true,
      command: (values) => ({ type: "answer", request_id, values }),
    };
  }
  if (!target || !view.procedure || (view.sign_in.required && !view.operator)) return undefined;
  return {
    id: [view.procedure.id, target.key, JSON.stringify(target.identity_form)].join(),
    slot: target,
    inputs: target.identity_form,
    startsAtOnce:
      view.procedure.start === "independent" ||
      target.identity_form.length === 0 ||
      view.slots.filter(isFree).length === 1,
    // A procedure with no form to fill starts all its slots at once.
    command: (values) =>
      Object.keys(values).length > 0 ? { type: "identify", slot: target.key, values } : { type: "start_now" },
  };
}

export function useScene(screen: ScreenState): Scene {
  const [heldUp, setHeldUp] = useState<string>();
  const all = slotsOf(screen);
  const prompts = promptsOf(screen, all);
  const questions = prompts.filter(isQuestion);
  const [selectedKey, select] = useSelection(questions);
  const tapped = all.find(({ key }) => key === selectedKey);
  const intake = intakeOf(screen, prompts, useTarget(all, tapped, screen.view.procedure?.start === "together"));
  const holding = intake && `${intake.id}/${intake.slot?.run}`;
  const isHeldUp = holding !== undefined && heldUp === holding;
  const slots = all.map((slot) => (isHeldUp && slot === intake?.slot ? { ...slot, state: undefined } : slot));

  const selected = slots.find(({ key }) => key === selectedKey);
  const inspected = slots.length === 1 ? slots[0] : selected?.state && selected;
  const question = questions.find(
    ({ slot }) => !inspected || (slot ? slot.key === inspected.key : isRunning(inspected)),
  );
  const sharedDisplay = prompts.find((open) => !open.slot && !asksIdentity(open));
  const shown =
    inspected ??
    question?.slot ??
    slots.find(({ execution }) => execution && execution === (question ?? sharedDisplay)?.execution);
  return {
    slots,
    prompts,
    selected,
    shown,
    question,
    intake,
    isHeldUp,
    select,
    holdUp: (held) => setHeldUp(held ? holding : undefined),
  };
}
