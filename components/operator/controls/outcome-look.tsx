import { Check, Hourglass, type LucideIcon, Minus, Square, TriangleAlert, X } from "lucide-react";
import type { AttemptOutcome } from "../../../core/run/outcomes.ts";
import { useWording } from "../text/wording.ts";

/** Each outcome has a shape of its own beside its word and colour. */
export const OUTCOME_LOOKS: Record<AttemptOutcome, { icon: LucideIcon; fill: string }> = {
  PASS: { icon: Check, fill: "bg-op-pass text-black" },
  FAIL: { icon: X, fill: "bg-op-fail text-white" },
  TIMEOUT: { icon: Hourglass, fill: "bg-op-fail text-white" },
  ERROR: { icon: TriangleAlert, fill: "bg-op-error text-black" },
  ABORTED: { icon: Square, fill: "bg-op-aborted text-white" },
  SKIP: { icon: Minus, fill: "bg-op-line text-op-ink" },
};

/** The small mark beside a phase or a measurement. It has no word, so that only the unit's verdict reads PASS. */
export function OutcomeMark({ outcome }: { outcome: AttemptOutcome }) {
  const { icon: Icon, fill } = OUTCOME_LOOKS[outcome];
  const { t } = useWording();
  return (
    <span role="img" aria-label={t(outcome)} className={`grid size-7 shrink-0 place-items-center rounded-full ${fill}`}>
      <Icon aria-hidden className="size-4" strokeWidth={3} />
    </span>
  );
}
