import { Timer } from "lucide-react";
import type { RunState } from "../../../core/run/state.ts";
import { clockText, Ticking } from "../controls/ticking.tsx";
import { elapsedOf } from "../link/slots.ts";
import { useWording } from "../text/wording.ts";

export function Countdown({ execution, endsMs, label }: { execution: RunState; endsMs: number; label?: string }) {
  const { t } = useWording();
  // Rounded up, so that it reads 0:00 only when the time is over.
  const text = () => t("timeLeft", { time: clockText(endsMs - elapsedOf(execution) + 999) });
  return (
    <p
      role="timer"
      className="flex shrink-0 items-center justify-center gap-2 bg-op-soft px-4 py-1.5 font-semibold text-xl tabular-nums low:py-0.5 low:text-lg"
    >
      <Timer aria-hidden className="size-6" />
      {label && <span className="truncate font-normal">{label}</span>}
      <Ticking text={text} />
    </p>
  );
}
