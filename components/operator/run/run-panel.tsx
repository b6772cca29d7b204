import type { ReactNode } from "react";
import type { SlotState } from "../../../core/run/state.ts";
import { Scroller } from "../controls/scroller.tsx";
import { activityOf, currentPhase, idOf, isQuestion, type OpenPrompt, type Slot } from "../link/slots.ts";
import { useWording } from "../text/wording.ts";
import { Countdown } from "./countdown.tsx";
import { MeasurementRow } from "./measurement-row.tsx";
import { PromptLayout } from "./prompt-layout.tsx";
import { Question } from "./question.tsx";
import { VerdictPanel } from "./verdict-panel.tsx";

const RECENT_MEASUREMENTS = 4;

interface RunPanelProps {
  slot: Slot;
  /** The one question to ask now. */
  question: OpenPrompt | undefined;
  /** All that are open at the station. */
  prompts: OpenPrompt[];
}

/** What one slot needs from the operator now: an answer, patience, or an eye on its verdict. */
export function RunPanel({ slot, question, prompts }: RunPanelProps) {
  const { t } = useWording();
  const { state, execution } = slot;
  if (state?.verdict) {
    return (
      <PanelBox>
        <VerdictPanel state={state} verdict={state.verdict} />
      </PanelBox>
    );
  }
  const displays = prompts.filter(
    (open) =>
      open.execution === execution &&
      (open.slot ?? slot).key === slot.key &&
      !isQuestion(open) &&
      open.prompt.components.some(({ is_input }) => !is_input),
  );
  const attempt = state && currentPhase(state)?.attempts.at(-1);
  const asking = state?.phases.find(({ key }) => key === question?.prompt.phase_key)?.attempts.at(-1);
  const answerBy = Math.min(
    question?.prompt.deadline_ms ?? Number.POSITIVE_INFINITY,
    asking?.deadline_ms ?? Number.POSITIVE_INFINITY,
  );
  return (
    <>
      {question && Number.isFinite(answerBy) && <Countdown execution={question.execution} endsMs={answerBy} />}
      {execution && attempt?.countdown && (
        <Countdown execution={execution} endsMs={attempt.countdown.ends_ms} label={attempt.countdown.label} />
      )}
      <PanelBox>
        <Scroller
          key={question && idOf(question)}
          label={t(question ? "needsAnswer" : "testing")}
          className="flex flex-1 flex-col p-6 low:p-3"
        >
          <div className="my-auto flex flex-col gap-6 low:gap-3">
            {question && <Question prompt={question.prompt} />}
            {displays.map((open) => (
              <PromptLayout
                key={idOf(open)}
                prompt={open.prompt}
                components={open.prompt.components.filter(({ is_input }) => !is_input)}
              />
            ))}
            {!question && displays.length === 0 && <Activity state={state} />}
          </div>
        </Scroller>
      </PanelBox>
    </>
  );
}

/** Pictures and charts size themselves against this box. */
export function PanelBox({ children }: { children: ReactNode }) {
  return <div className="flex min-h-0 flex-1 flex-col [container:panel/size]">{children}</div>;
}

function Activity({ state }: { state: SlotState | undefined }) {
  const wording = useWording();
  const phase = state && currentPhase(state);
  const attempt = phase?.attempts.at(-1);
  const step = attempt?.steps.findLast(({ outcome }) => outcome === undefined);
  const recent = (state?.phases ?? [])
    .flatMap(({ key, attempts }) =>
      (attempts.at(-1)?.measurements.slice(-RECENT_MEASUREMENTS) ?? []).map((measurement) => ({ key, measurement })),
    )
    .slice(-RECENT_MEASUREMENTS);
  return (
    <>
      <div className="text-center">
        <p className="font-semibold text-lg text-op-action">
          {attempt?.retry_count ? wording.t("attempt", { count: attempt.retry_count + 1 }) : wording.t("testing")}
        </p>
        <h2 className="wrap-anywhere font-bold text-[length:min(var(--text-4xl),8cqw)] leading-tight low:text-3xl">
          {state ? activityOf(state, wording) : wording.t("starting")}
        </h2>
        <p className="wrap-anywhere text-op-muted text-xl">
          {step?.name ?? wording.local(phase?.translations?.description ?? phase?.description)}
        </p>
      </div>
      {recent.length > 0 && (
        <ul className="mx-auto w-full max-w-180 divide-y divide-op-line border-op-line border-t">
          {recent.map(({ key, measurement }) => (
            <MeasurementRow key={`${key}/${measurement.name}`} measurement={measurement} />
          ))}
        </ul>
      )}
    </>
  );
}
