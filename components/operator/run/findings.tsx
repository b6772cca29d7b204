import type { MeasurementResult } from "../../../core/limits/result.ts";
import { describeMeasured, type FailedCheck, failedChecks } from "../../../core/limits/wording.ts";
import type { Finding } from "../../../core/run/parts.ts";
import type { SlotState } from "../../../core/run/state.ts";
import { countingAttempts, failedMeasurements } from "../../../core/run/verdict.ts";
import { phaseName } from "../link/slots.ts";
import { useWording, type Wording } from "../text/wording.ts";
import { decisiveLimits, RangeBar, valueText } from "./measurement-row.tsx";

/** One line under a verdict: a value against its limits, or a message. */
export type Reason =
  | (FailedCheck & { phase: string | undefined; measurement: MeasurementResult })
  | { label: string | undefined; message: string };

function reasonsOfFinding(finding: Finding, state: SlotState, { t, local, measurementName }: Wording): Reason[] {
  const phase = state.phases.find(({ key }) => key === finding.phase_key);
  const attempt = phase?.attempts[(finding.attempt ?? 0) - 1];
  const name = phase && local(phaseName(phase));
  if (finding.outcome === "ABORTED") return [];
  if (finding.outcome === "TIMEOUT") return [{ label: name, message: t("timedOut") }];
  const failed = finding.outcome === "FAIL" && attempt ? failedMeasurements(attempt) : [];
  if (failed.length === 0) return [{ label: name, message: attempt?.error ?? finding.message }];
  return failed.flatMap((measurement) => {
    const validators = measurement.validators.filter(({ is_decisive }) => is_decisive);
    const checks = failedChecks({ ...measurement, label: measurementName(measurement.label), validators });
    return checks.map((check) => ({ ...check, phase: name, measurement }));
  });
}

function marginalReasons(state: SlotState, { local, measurementName }: Wording): Reason[] {
  return state.phases.flatMap((phase) =>
    countingAttempts(phase)
      .flatMap(({ outcome, measurements }) =>
        outcome === "PASS" ? measurements.filter(({ marginal }) => marginal) : [],
      )
      .map((measurement) => ({
        label: measurementName(measurement.label),
        value: describeMeasured(measurement),
        limits: decisiveLimits(measurement),
        phase: local(phaseName(phase)),
        measurement,
      })),
  );
}

/** The engine's findings, worst first, in the operator's terms. */
export function reasonsOf(state: SlotState, wording: Wording): Reason[] {
  if (state.verdict?.marginal) return marginalReasons(state, wording);
  return state.verdict?.findings.flatMap((finding) => reasonsOfFinding(finding, state, wording)) ?? [];
}

export function ReasonRow({ reason }: { reason: Reason }) {
  const { t } = useWording();
  if ("message" in reason) {
    return (
      <li className="wrap-anywhere py-3 low:py-1.5">
        <span className="block font-semibold text-2xl low:text-xl">{reason.label}</span>
        <span className="line-clamp-3 text-lg low:text-base">{reason.message}</span>
      </li>
    );
  }
  return (
    <li className="flex items-center gap-x-4 py-3 low:py-1.5">
      <span className="wrap-anywhere min-w-0 flex-1 leading-tight">
        <span className="block font-semibold text-2xl low:text-xl">{reason.label}</span>
        <span className="text-op-muted">{reason.phase}</span>
      </span>
      <RangeBar measurement={reason.measurement} className="w-1/5 shrink-0 @max-[36em]/panel:hidden" />
      <span className="wrap-anywhere min-w-[30%] max-w-[55%] text-end tabular-nums leading-tight">
        <span className="block font-bold text-3xl low:text-2xl">{valueText(reason.value, t)}</span>
        {reason.limits && (
          <span className="text-lg text-op-muted low:text-base">
            {t("limits")}: {reason.limits}
          </span>
        )}
      </span>
    </li>
  );
}
