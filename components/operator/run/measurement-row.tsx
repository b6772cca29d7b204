import { clsx } from "clsx";
import { memo } from "react";
import type { MeasurementResult } from "../../../core/limits/result.ts";
import { describeLimits, describeMeasured, describeValue } from "../../../core/limits/wording.ts";
import { bandOf, limitScale } from "../../charts/limit-scale.ts";
import { OutcomeMark } from "../controls/outcome-look.tsx";
import { useWording, type Wording } from "../text/wording.ts";

function boundOf({ validators }: MeasurementResult, sign: string): number | undefined {
  const limit = validators.find(({ operator, is_decisive }) => is_decisive && operator?.startsWith(sign));
  return typeof limit?.expected_value === "number" ? limit.expected_value : undefined;
}

/** A number drawn against its limits. It repeats the figures beside it, so screen readers skip it. */
export function RangeBar({ measurement, className }: { measurement: MeasurementResult; className?: string }) {
  const value = measurement.measured_value;
  const bounds = { lower: boundOf(measurement, ">"), upper: boundOf(measurement, "<") };
  const place = typeof value === "number" ? limitScale(bounds, value)?.(value) : undefined;
  if (place === undefined) return null;
  const [from, to] = bandOf(bounds);
  return (
    <div aria-hidden className={clsx("relative h-5 *:absolute *:top-1/2 *:-translate-y-1/2", className)}>
      <div className="h-0.5 w-full bg-op-line" />
      <div
        className="h-2.5 border-op-muted border-x-2 bg-op-line"
        style={{ left: `${from * 100}%`, width: `${(to - from) * 100}%` }}
      />
      <div
        className={clsx(
          "size-4 -translate-x-1/2 rounded-full ring-2 ring-white",
          measurement.outcome === "FAIL" ? "bg-op-fail" : "bg-op-ink",
        )}
        style={{ left: `${place * 100}%` }}
      />
    </div>
  );
}

/** A described value stays as the record has it, so that it can be compared. Only its absence is translated. */
export function valueText(described: string, t: Wording["t"]): string {
  return described === describeValue(null) ? t("noValue") : described;
}

/** Marginal limits are left out: they fail no unit, and would double the length of the line. */
export function decisiveLimits({ validators, units }: MeasurementResult): string {
  return describeLimits(
    validators.filter(({ is_decisive }) => is_decisive),
    [units].flat().at(-1),
  );
}

export const MeasurementRow = memo(function MeasurementRow({ measurement }: { measurement: MeasurementResult }) {
  const { t, measurementName } = useWording();
  const { label, outcome, marginal } = measurement;
  return (
    <li className="flex items-center gap-3 py-2">
      {outcome === "UNSET" ? <span className="size-7 shrink-0" /> : <OutcomeMark outcome={outcome} />}
      <span className="wrap-anywhere min-w-0 flex-1 text-lg leading-tight">
        {measurementName(label)}{" "}
        {marginal && (
          <span className="whitespace-nowrap rounded-lg bg-op-notice px-2 font-semibold text-sm">{t("marginal")}</span>
        )}
      </span>
      <RangeBar measurement={measurement} className="w-1/5 shrink-0 @max-[32em]/panel:hidden" />
      <span className="wrap-anywhere w-[38%] shrink-0 text-end tabular-nums leading-tight">
        <span className="block font-semibold text-xl">{valueText(describeMeasured(measurement), t)}</span>
        <span className="block text-op-muted text-sm">{decisiveLimits(measurement)}</span>
      </span>
    </li>
  );
});
