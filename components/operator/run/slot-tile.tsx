import { clsx } from "clsx";
import { CircleHelp, type LucideIcon, ScanBarcode } from "lucide-react";
import { progressOf } from "../../../core/run/state.ts";
import { OUTCOME_LOOKS } from "../controls/outcome-look.tsx";
import { clockText, Ticking } from "../controls/ticking.tsx";
import { displayText, displayValue } from "../displays/display.tsx";
import {
  activityOf,
  elapsedOf,
  isQuestion,
  isRunning,
  type OpenPrompt,
  type Slot,
  serialOf,
  slotName,
} from "../link/slots.ts";
import { useWording, type Wording } from "../text/wording.ts";
import { reasonsOf } from "./findings.tsx";
import { emsOf } from "./verdict-panel.tsx";

interface SlotTileProps {
  slot: Slot;
  /** From 1. It stands in for the name where there is no room. */
  position: number;
  /** The slot's own. */
  prompts: OpenPrompt[];
  /** The next scan goes here. */
  isTarget: boolean;
  isSelected: boolean;
  onSelect(): void;
}

interface Face {
  word: string | undefined;
  fill: string;
  icon?: LucideIcon;
  detail?: string | undefined;
}

function liveText(prompts: OpenPrompt[], wording: Wording): string | undefined {
  const live = prompts.flatMap(({ prompt }) =>
    prompt.components
      .filter(({ type, key }) => type === "text" && key in prompt.values)
      .map((component) => displayValue(prompt, component)),
  );
  return live.length > 0 ? displayText(live[0], wording) : undefined;
}

function faceOf({ slot, prompts, isTarget }: SlotTileProps, wording: Wording): Face {
  const { t } = wording;
  const { state } = slot;
  if (state?.verdict) {
    const { outcome, marginal } = state.verdict;
    const [reason] = marginal ? [] : reasonsOf(state, wording);
    const why =
      reason && ("message" in reason ? (reason.label ?? reason.message) : `${reason.value} · ${reason.label}`);
    return { ...OUTCOME_LOOKS[outcome], word: t(outcome), detail: marginal ? t("marginal") : why };
  }
  if (state && isRunning(slot)) {
    const activity = activityOf(state, wording);
    if (prompts.some(isQuestion))
      return { word: t("needsAnswer"), icon: CircleHelp, fill: "bg-op-action text-white", detail: activity };
    return {
      word: `${Math.floor(progressOf(state) * 100)}%`,
      fill: "bg-op-panel",
      detail: liveText(prompts, wording) ?? activity,
    };
  }
  if (slot.pending) return { word: t("ready"), fill: "bg-op-panel" };
  if (isTarget) return { word: t("scanHere"), icon: ScanBarcode, fill: "bg-op-action-soft text-op-action" };
  return { word: t("empty"), fill: "bg-op-soft text-op-muted" };
}

/** One slot in the grid. As it gets smaller it drops its detail, then its serial number, and last its word. */
export function SlotTile(props: SlotTileProps) {
  const { slot, position, isTarget, isSelected, onSelect } = props;
  const wording = useWording();
  const { word = "", fill, icon: Icon, detail } = faceOf(props, wording);
  const { state, execution } = slot;
  const verdict = state?.verdict;
  const name = slotName(slot, wording);
  const serial = serialOf(slot);
  const scale = verdict ? 1 : 0.7;
  return (
    <button
      type="button"
      data-slot={slot.key}
      data-verdict={verdict?.outcome}
      aria-pressed={isSelected}
      aria-label={[name, serial, word, verdict && detail].filter(Boolean).join(", ")}
      onClick={onSelect}
      className={clsx("relative min-h-0 min-w-0 overflow-hidden rounded-lg [container:tile/size]", fill)}
    >
      <span
        className={clsx(
          "flex size-full flex-col flat-tile:flex-row flat-tile:gap-1 flat-tile:px-1 p-[min(var(--op-unit)*0.7,5cqmin)] text-[length:clamp(11px,min(17cqh,10.5cqw),var(--op-unit)*1.3)] leading-tight",
          verdict?.outcome === "ERROR" && "op-hazard p-0.5!",
        )}
      >
        <span className="flex items-center justify-between gap-1 font-bold">
          <span className="truncate small-tile:hidden">{name}</span>
          <span className="hidden small-tile:inline">{/(\d+)$/.exec(name)?.[1] ?? position}</span>
          {verdict?.marginal && <span className="rounded-sm bg-op-notice px-1 ring-1 ring-black">!</span>}
          {isTarget && verdict && <ScanBarcode aria-hidden className="size-[1.2em] shrink-0" />}
          {execution && isRunning(slot) && (
            <span className="font-medium tabular-nums small-tile:hidden">
              <Ticking text={() => clockText(elapsedOf(execution) - (state?.start_ms ?? 0))} />
            </span>
          )}
        </span>
        <span
          className="flex min-h-0 flex-1 items-center justify-center gap-[0.2em] whitespace-nowrap font-bold tabular-nums leading-none upright-tile:flex-col flat-tile:text-[11px]!"
          style={{
            fontSize: `min(${34 * scale}cqh, ${86 / (emsOf(word) * (verdict ? 1 : 0.85) + (Icon ? 1.2 : 0.3))}cqw, var(--op-unit) * ${5 * scale})`,
          }}
        >
          {Icon && (
            <Icon
              aria-hidden
              strokeWidth={verdict ? 3 : 2}
              className="size-[1em] shrink-0 tiny-tile:size-[min(70cqw,50cqh)]! upright-tile:size-[min(40cqw,25cqh)]"
            />
          )}
          <span className={clsx(Icon && "tiny-tile:hidden")}>{word}</span>
        </span>
        <span className="truncate @max-[9em]/tile:hidden short-tile:hidden">{detail}</span>
        <span className="op-code truncate font-semibold [direction:rtl] small-tile:hidden">
          {/* Serial numbers differ at their end, so it is the start that is cut. */}
          <bdi>{serial}</bdi>
        </span>
      </span>
      {state && isRunning(slot) && (
        <span
          className="absolute inset-x-0 bottom-0 h-[max(3px,3cqh)] origin-left bg-op-action"
          style={{ scale: `${progressOf(state)} 1` }}
        />
      )}
      {(isSelected || isTarget) && (
        <span
          className={clsx(
            "absolute inset-0 rounded-lg border-[length:max(2px,1.5cqmin)] ring-[length:max(1px,1cqmin)] ring-white ring-inset",
            isSelected ? "border-op-ink" : "border-op-action border-dashed",
          )}
        />
      )}
    </button>
  );
}
