import { clsx } from "clsx";
import type { Verdict } from "../../../core/run/parts.ts";
import type { SlotState } from "../../../core/run/state.ts";
import { OUTCOME_LOOKS } from "../controls/outcome-look.tsx";
import { Scroller } from "../controls/scroller.tsx";
import { useWording } from "../text/wording.ts";
import { ReasonRow, reasonsOf } from "./findings.tsx";

const MOST_REASONS = 20;

/** About how many ems a bold word takes, to size it to its box in any language. */
export function emsOf(word: string): number {
  return [...word].reduce((ems, character) => ems + (character > "\u2e80" ? 1.05 : 0.72), 0);
}

/** The engine's verdict, filling its box. */
export function VerdictPanel({ state, verdict }: { state: SlotState; verdict: Verdict }) {
  const wording = useWording();
  const { t } = wording;
  const { outcome, marginal } = verdict;
  const { icon: Icon, fill } = OUTCOME_LOOKS[outcome];
  const reasons = reasonsOf(state, wording);
  const word = t(outcome);
  return (
    <div
      data-verdict={outcome}
      className={clsx("flex min-h-0 flex-1 flex-col p-4 low:p-2.5", fill, outcome === "ERROR" && "op-hazard")}
    >
      <div className="flex min-h-[42%] low:min-h-[34%] flex-1 flex-col items-center justify-center text-center [container-type:size]">
        <h2
          className="flex items-center gap-[0.2em] whitespace-nowrap font-extrabold leading-none"
          style={{ fontSize: `min(52cqh, ${90 / (emsOf(word) + 1.2)}cqw)` }}
        >
          <Icon
            aria-hidden
            strokeWidth={3}
            className="size-[0.95em] shrink-0"
            fill={outcome === "ABORTED" ? "currentColor" : "none"}
          />
          {word}
        </h2>
        <p className="mt-[3cqh] flex flex-wrap items-center justify-center gap-x-[0.6em] font-semibold text-[length:min(var(--op-unit)*2,20cqh,5.5cqw)]">
          {marginal && (
            <span className="rounded-lg border-2 border-black bg-op-notice px-[0.4em]">{t("marginal")}</span>
          )}
          {t(`after${outcome}`)}
        </p>
      </div>
      {reasons.length > 0 && (
        <Scroller
          label={t(marginal ? "marginal" : "whatFailed")}
          className="rounded-xl bg-op-panel px-5 text-op-ink group-data-keys/dock:hidden low:px-3"
        >
          <ul className="divide-y divide-op-line">
            {reasons.slice(0, MOST_REASONS).map((reason, index) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: a verdict's reasons never change
              <ReasonRow key={index} reason={reason} />
            ))}
            {reasons.length > MOST_REASONS && (
              <li className="py-3 text-lg">{t("andMore", { count: reasons.length - MOST_REASONS })}</li>
            )}
          </ul>
        </Scroller>
      )}
    </div>
  );
}
