import { progressOf } from "../../../core/run/state.ts";
import { OutcomeMark } from "../controls/outcome-look.tsx";
import { ProgressBar } from "../controls/progress-bar.tsx";
import { clockText, Ticking } from "../controls/ticking.tsx";
import { activityOf, elapsedOf, type Slot, serialOf } from "../link/slots.ts";
import { useWording } from "../text/wording.ts";

/** Which unit this is and how far it has come. `title` names the slot where there are several. */
export function UnitBar({
  slot,
  title,
  showsSerial = true,
}: {
  slot: Slot;
  title?: string | undefined;
  showsSerial?: boolean;
}) {
  const wording = useWording();
  const { t } = wording;
  const { state, execution } = slot;
  const unit = slot.pending ?? state?.unit;
  const part = [unit?.part_number, state?.unit?.revision_number, state?.unit?.batch_number].filter(Boolean).join(" · ");
  return (
    <div className="shrink-0 bg-op-panel">
      <div className="flex items-center gap-x-3 px-5 py-2.5 low:px-3 low:py-1.5">
        {title && (
          <span className="max-w-[35%] shrink-0 truncate rounded-lg bg-op-bar px-2.5 py-0.5 font-bold text-white text-xl">
            {title}
          </span>
        )}
        {showsSerial && <span className="op-code wrap-anywhere font-bold text-2xl low:text-xl">{serialOf(slot)}</span>}
        {showsSerial && (
          <span className="op-code shrink-10 truncate text-op-muted @max-[34em]/stage:hidden">{part}</span>
        )}
        {state && execution && (
          <span className="ms-auto flex min-w-22 flex-1 items-center justify-end gap-3">
            {state.verdict ? (
              <OutcomeMark outcome={state.verdict.outcome} />
            ) : (
              <span className="truncate font-medium text-lg low:text-base">{activityOf(state, wording)}</span>
            )}
            <span role="timer" aria-label={t("elapsed")} className="font-semibold text-op-muted text-xl tabular-nums">
              <Ticking text={() => clockText(elapsedOf(execution) - (state.start_ms ?? 0))} />
            </span>
          </span>
        )}
      </div>
      {state && !state.verdict && (
        <ProgressBar label={t("progress")} value={Math.floor(progressOf(state) * 100)} className="h-2.5" />
      )}
    </div>
  );
}
