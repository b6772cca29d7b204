import { clsx } from "clsx";
import { formatDuration, formatPercent } from "../../core/display/format-number.ts";
import type { PlugCall } from "../../core/run/parts.ts";
import { SPAN_COLOURS, Timeline, type TimelineRow, type TimelineSpan } from "../charts/timeline.tsx";
import { outcomeTone } from "../ui/outcome-badge.tsx";
import type { Attempt } from "./attempts.ts";
import { type CycleTime, cycleTimeOf } from "./cycle-time.ts";

const SHARES: { key: keyof CycleTime; label: string; colour: string }[] = [
  { key: "plugs", label: "Plug calls", colour: SPAN_COLOURS.accent },
  { key: "prompts", label: "Operator prompts", colour: SPAN_COLOURS.second },
  { key: "retries", label: "Repeated attempts", colour: SPAN_COLOURS.warn },
  { key: "phases", label: "Other phase time", colour: SPAN_COLOURS.neutral },
  { key: "between", label: "Between phases", colour: "bg-line" },
];

interface RunTimelineProps {
  attempts: Attempt[];
  duration: number;
  axis?: number;
}

/** Where the cycle time went: in total, then phase by phase and plug call by plug call. */
export function RunTimeline({ attempts, duration, axis }: RunTimelineProps) {
  const cycle = cycleTimeOf(attempts, duration);
  const shares = SHARES.filter(({ key }) => cycle[key] >= 0.05);
  return (
    <>
      {shares.length > 0 && (
        <div className="border-b px-4 py-3">
          <div className="flex h-2 gap-px overflow-hidden rounded-full">
            {shares.map(({ key, colour }) => (
              <div key={key} className={colour} style={{ flexGrow: cycle[key] }} />
            ))}
          </div>
          <ul aria-label="Cycle time" className="mt-2 flex flex-wrap gap-x-5 gap-y-1 text-xs tabular-nums">
            {shares.map(({ key, label, colour }) => (
              <li key={key} className="flex items-center gap-1.5">
                <span className={clsx("size-2 rounded-xs", colour)} />
                {label}{" "}
                <span className="text-muted">
                  {formatDuration(cycle[key])}, {formatPercent(cycle[key] / duration)}
                </span>
              </li>
            ))}
          </ul>
        </div>
      )}
      <Timeline
        rows={attempts.filter((one) => one.ending !== "not_run").flatMap(rowsOf)}
        duration={duration}
        axis={axis}
      />
    </>
  );
}

function rowsOf(attempt: Attempt): TimelineRow[] {
  const { position, name, number, tries, start, duration, waited_ms: waited, shownOutcome } = attempt;
  const label = tries > 1 ? `${name} #${number}` : name;
  const title = `${label}: ${shownOutcome}, ${formatDuration(duration)}`;
  const spans: TimelineSpan[] = [{ start, end: start + duration, tone: outcomeTone(shownOutcome), title }];
  if (waited && waited >= 1) {
    spans.unshift({
      start: start - waited,
      end: start,
      tone: "neutral",
      title: `Waited ${formatDuration(waited)} for a plug`,
    });
  }
  return [{ key: String(position), label, spans, duration }, ...callRows(attempt)];
}

/** One row for each method that the attempt called. */
function callRows({ position, start, plug_calls }: Attempt): TimelineRow[] {
  const byMethod = new Map<string, PlugCall[]>();
  for (const call of plug_calls ?? []) {
    const method = `${call.plug_key}.${call.method}`;
    byMethod.set(method, [...(byMethod.get(method) ?? []), call]);
  }
  return [...byMethod].map(([method, calls]) => {
    const count = calls.reduce((sum, call) => sum + (call.count ?? 1), 0);
    return {
      key: `${position} ${method}`,
      label: count > 1 ? `${method} ×${count}` : method,
      nested: true,
      duration: calls.reduce((sum, call) => sum + call.duration_ms, 0),
      spans: calls.map(({ start_ms, duration_ms, error }) => ({
        start: start + start_ms,
        end: start + start_ms + duration_ms,
        tone: error ? "fail" : "accent",
        title: `${method}: ${formatDuration(duration_ms)}${error ? `, threw ${error}` : ""}`,
      })),
    };
  });
}
