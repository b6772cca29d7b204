import { clsx } from "clsx";
import { ArrowRight, FastForward, List, type LucideIcon, Play, Plus, RotateCcw, Square, Undo2 } from "lucide-react";
import type { ScreenCommand } from "../../../core/live/commands.ts";
import { ActionButton, Button } from "../controls/button.tsx";
import { IDENTITY_FORM } from "../identity/identity-form.tsx";
import { idOf, isRunning, type Slot } from "../link/slots.ts";
import { useStation } from "../link/station-context.ts";
import { QUESTION_FORM } from "../run/question.tsx";
import type { TextKey } from "../text/en.ts";
import { useWording } from "../text/wording.ts";
import type { Scene } from "./use-scene.ts";

interface Action {
  label: TextKey;
  icon: LucideIcon;
  command: ScreenCommand;
}

/** What can be done to the slot that was tapped, or else to all of them. */
function slotAction(slots: Slot[], selected: Slot | undefined): Action | undefined {
  const slot = selected?.key;
  if (selected && isRunning(selected)) return { label: "abort", icon: Square, command: { type: "abort", slot } };
  if (selected?.pending) return { label: "takeOut", icon: Undo2, command: { type: "clear_slot", slot: selected.key } };
  if (selected?.state?.verdict && !selected.busy)
    return { label: "runAgain", icon: RotateCcw, command: { type: "run_again", slot } };
  if (slots.some(isRunning))
    return { label: slots.length > 1 ? "abortAll" : "abort", icon: Square, command: { type: "abort" } };
  if (slots.some(({ pending }) => pending))
    return { label: "startNow", icon: FastForward, command: { type: "start_now" } };
  const isRepeatable = slots.some(({ state, busy }) => state?.verdict && !busy);
  return isRepeatable ? { label: "runAgain", icon: RotateCcw, command: { type: "run_again" } } : undefined;
}

interface ActionRailProps {
  scene: Scene;
  isCovered: boolean;
  onDetails(): void;
}

const BUTTON = "min-w-0 flex-col gap-1! px-1.5 py-3 low:py-1 text-xl hyphens-auto narrow:text-lg";
const MAIN = `${BUTTON} min-h-(--op-main-target)`;

/** Each action keeps its place, and Abort is as far from Continue as the screen allows. */
export function ActionRail({ scene, isCovered, onDetails }: ActionRailProps) {
  const { t } = useWording();
  const { act, canControl } = useStation();
  const { slots, selected, question, intake } = scene;
  const action = canControl ? slotAction(slots, selected) : undefined;
  const asks = canControl && (question ? "continue" : intake?.startsAtOnce ? "start" : intake && "add");
  return (
    <nav
      aria-label={t("actions")}
      className="grid w-[calc(var(--op-main-target)*1.3)] shrink-0 grid-rows-[auto_auto_1fr] gap-3 low:gap-2 tall:h-(--op-main-target) tall:w-auto tall:grid-cols-[3fr_3fr_4fr] tall:grid-rows-1"
    >
      {action ? (
        <ActionButton
          key={action.label}
          subject={selected?.key}
          tone={action.command.type === "abort" ? "stop" : "plain"}
          icon={action.icon}
          className={MAIN}
          onClick={() => act(action.command)}
        >
          {t(action.label)}
          {selected && "slot" in action.command && action.command.slot && (
            <span className="max-w-full truncate font-normal text-sm">{selected.name}</span>
          )}
        </ActionButton>
      ) : (
        canControl && (
          <Button disabled icon={Square} className={MAIN}>
            {t("abort")}
          </Button>
        )
      )}
      <Button icon={List} className={`${BUTTON} min-h-(--op-target)`} onClick={onDetails}>
        {t("details")}
      </Button>
      {asks && (
        <ActionButton
          key={asks}
          subject={question && idOf(question)}
          type="submit"
          form={question ? QUESTION_FORM : IDENTITY_FORM}
          disabled={isCovered}
          tone="primary"
          icon={{ continue: ArrowRight, start: Play, add: Plus }[asks]}
          className={clsx(MAIN, "h-full max-h-[calc(var(--op-main-target)*2)] self-end")}
        >
          {t(asks)}
        </ActionButton>
      )}
    </nav>
  );
}
