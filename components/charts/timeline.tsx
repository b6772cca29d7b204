import { clsx } from "clsx";
import type { ReactNode } from "react";
import { formatDuration, formatPercent } from "../../core/display/format-number.ts";

export const SPAN_COLOURS = {
  pass: "bg-pass/70",
  fail: "bg-fail/85",
  warn: "bg-warn/85",
  neutral: "bg-muted/45",
  accent: "bg-series-1/85",
  second: "bg-series-3/85",
};

/** Times are milliseconds from the start of the timeline. */
export interface TimelineSpan {
  start: number;
  end: number;
  tone: keyof typeof SPAN_COLOURS;
  /** Shown on hover. */
  title: string;
}

export interface TimelineRow {
  key: string;
  label: ReactNode;
  /** A part of the row above it, drawn thinner and set in. */
  nested?: boolean;
  spans: TimelineSpan[];
  /** The time to state at the row's end. */
  duration: number;
}

/** Round times from 0, about five of them. */
function ticksUpTo(duration: number): number[] {
  const unit = [3_600_000, 60_000].find((size) => duration >= 3 * size) ?? 1;
  const magnitude = unit * 10 ** Math.floor(Math.log10(duration / unit / 5));
  const step = [1, 2, 5, 10].map((factor) => factor * magnitude).find((size) => duration / size <= 6) ?? duration;
  return Array.from({ length: Math.ceil((duration * 0.95) / step) }, (_, index) => index * step);
}

const tickLabel = (tick: number) =>
  tick === 0
    ? "0"
    : formatDuration(tick)
        .replace(/\.0+ /, " ")
        .replace(/ 0 \w+$/, "");

const ROW =
  "grid grid-cols-[minmax(0,min(32%,14rem))_1fr_3.75rem] items-center gap-x-3 px-4 sm:grid-cols-[minmax(0,min(32%,14rem))_1fr_4.5rem_2.75rem]";

/** Rows of spans on one time axis. Give two timelines the same `axis` length to compare them by eye. */
export function Timeline({
  rows,
  duration,
  axis = duration,
}: {
  rows: TimelineRow[];
  duration: number;
  axis?: number;
}) {
  const length = Math.max(axis, 1);
  const percent = (time: number) => `${Math.min(Math.max((time / length) * 100, 0), 100).toFixed(3)}%`;
  const ticks = ticksUpTo(length);
  return (
    <div className="py-2 tabular-nums">
      <div aria-hidden className={clsx(ROW, "h-6 text-muted text-xs")}>
        <div className="relative col-start-2 h-4 max-sm:*:even:hidden">
          {ticks.map((tick) => (
            <span key={tick} className="absolute -translate-x-1/2 whitespace-nowrap" style={{ left: percent(tick) }}>
              {tickLabel(tick)}
            </span>
          ))}
        </div>
      </div>
      <ul>
        {rows.map(({ key, label, nested, spans, duration: spent }) => (
          <li key={key} className={clsx(ROW, "hover:bg-subtle/50", nested ? "h-5 text-muted text-xs" : "h-7")}>
            <div className={clsx("truncate", nested && "pl-3")}>{label}</div>
            <div className="relative h-full *:absolute">
              {ticks.map((tick) => (
                <div key={tick} className="inset-y-0 w-px bg-line/70" style={{ left: percent(tick) }} />
              ))}
              {spans.map((span, index) => (
                <div
                  // biome-ignore lint/suspicious/noArrayIndexKey: spans have no identity, and are never reordered
                  key={index}
                  title={span.title}
                  className={clsx(
                    "top-1/2 min-w-0.5 -translate-y-1/2 rounded-xs",
                    nested ? "h-1.5" : "h-3",
                    SPAN_COLOURS[span.tone],
                  )}
                  style={{ left: percent(span.start), width: percent(span.end - span.start) }}
                />
              ))}
            </div>
            <div className="whitespace-nowrap text-right text-xs">{formatDuration(spent)}</div>
            <div className="text-right text-muted text-xs max-sm:hidden">
              {!nested && formatPercent(spent / duration)}
            </div>
          </li>
        ))}
      </ul>
    </div>
  );
}
