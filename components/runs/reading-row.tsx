import { clsx } from "clsx";
import type { ReactNode } from "react";
import { LimitBar } from "../charts/limit-bar.tsx";
import { Badge } from "../ui/badge.tsx";
import { OutcomeBadge, outcomeTone } from "../ui/outcome-badge.tsx";
import { boundsOf, describeLimits, isMarginal } from "./limits.ts";
import { describeValue, numberOf, type Reading } from "./readings.ts";

const decisiveOf = (reading: Reading) => reading.validators.filter((one) => !isMarginal(one));

export function ReadingValue({ reading }: { reading: Reading }) {
  const text = describeValue(reading);
  if (text === null) return <span className="text-muted">–</span>;
  return (
    <span title={typeof reading.value === "number" ? String(reading.value) : undefined} className="tabular-nums">
      <span className={clsx("font-medium", reading.outcome === "FAIL" && "text-fail")}>{text}</span>
      {reading.unit && <span className="text-muted"> {reading.unit}</span>}
    </span>
  );
}

export function ReadingLimits({ reading }: { reading: Reading }) {
  const [limits, marginal] = [decisiveOf(reading), reading.validators.filter(isMarginal)].map(describeLimits);
  return (
    <span className="text-muted text-xs tabular-nums">
      {limits && `${limits} ${reading.unit}`}
      {marginal && <span className="block">marginal unless {marginal}</span>}
    </span>
  );
}

export function ReadingBar({ reading }: { reading: Reading }) {
  const value = numberOf(reading.value);
  if (value === undefined) return null;
  const tone = reading.marginal && reading.outcome === "PASS" ? "warn" : outcomeTone(reading.outcome);
  const marginal = boundsOf(reading.validators.filter(isMarginal));
  return <LimitBar value={value} limits={boundsOf(decisiveOf(reading))} marginal={marginal} tone={tone} />;
}

export function ReadingOutcome({ reading }: { reading: Reading }) {
  if (reading.marginal && reading.outcome === "PASS") return <Badge tone="warn">Marginal</Badge>;
  return <OutcomeBadge outcome={reading.outcome} />;
}

interface ReadingRowProps {
  reading: Reading;
  /** An axis or aggregation of the measurement above. */
  nested?: boolean;
  label?: ReactNode;
  /** In place of the reading's own, for a series. */
  value?: ReactNode;
}

/** Name, value, bar, limits and outcome: one line where there is room, and stacked on a phone. */
export function ReadingRow({ reading, nested, label = reading.label, value }: ReadingRowProps) {
  return (
    <div className="wrap-anywhere grid min-h-8 grid-cols-[1fr_auto] items-center gap-x-4 py-1 @xl:grid-cols-[minmax(0,5fr)_minmax(0,4fr)_minmax(6rem,4fr)_minmax(0,4fr)_4.25rem]">
      <div className={clsx(nested && "pl-3 text-muted")}>{label}</div>
      <div className={clsx("@xl:text-right", nested && "@max-xl:pl-3")}>
        {value ?? <ReadingValue reading={reading} />}
      </div>
      <div className="empty:hidden @xl:empty:block @max-xl:order-last @max-xl:col-span-2">
        <ReadingBar reading={reading} />
      </div>
      <div className="@max-xl:max-w-44 @max-xl:text-right">
        <ReadingLimits reading={reading} />
      </div>
      <div className="text-right @max-xl:col-start-2 @max-xl:row-start-1">
        <ReadingOutcome reading={reading} />
      </div>
    </div>
  );
}
