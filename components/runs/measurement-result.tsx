import { clsx } from "clsx";
import { countOf } from "../../core/display/format-number.ts";
import { isSeries, pointsOf } from "./long-series.ts";
import { type ChartSource, MeasurementCharts } from "./measurement-charts.tsx";
import { ReadingRow } from "./reading-row.tsx";
import { describeValue, readingsOf } from "./readings.ts";

/** One measurement: its value against its limits, its aggregations, and its charts. */
export function MeasurementResult({ source }: { source: ChartSource }) {
  const { measurement } = source;
  const { name, docstring, reason, raw_value, measured_value, outcome, title } = measurement;
  const [own, ...parts] = readingsOf(measurement);
  const series = isSeries(measurement);
  const raw = !series && raw_value !== measured_value && describeValue({ value: raw_value, validators: [] });
  const label = (
    <>
      <span title={name}>{own.label}</span>
      {docstring && <span className="block text-muted text-xs">{docstring}</span>}
      {raw && <span className="block text-muted text-xs">Read as {raw}</span>}
    </>
  );
  const points = <span className="text-muted">{countOf(pointsOf(measurement), "point")}</span>;
  return (
    <li>
      <ReadingRow reading={own} label={label} value={series ? points : undefined} />
      {reason && (
        <p className={clsx("wrap-anywhere pb-1.5 text-xs", outcome === "FAIL" ? "text-fail" : "text-warn")}>{reason}</p>
      )}
      {parts.map((reading) => (
        <ReadingRow key={reading.key} reading={reading} nested />
      ))}
      {series && <MeasurementCharts label={title ?? own.label} sources={[source]} />}
    </li>
  );
}
