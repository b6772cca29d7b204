import { clsx } from "clsx";
import { type Bounds, bandOf, limitScale } from "./limit-scale.ts";

const DOT = { pass: "bg-pass", fail: "bg-fail", warn: "bg-warn", neutral: "bg-muted", accent: "bg-accent" };

interface LimitBarProps {
  value: number;
  limits: Bounds;
  marginal?: Bounds;
  /** From the stored outcome: the picture judges nothing for itself. */
  tone: keyof typeof DOT;
}

const percent = (share: number) => `${(share * 100).toFixed(2)}%`;

/** A value drawn against its limits. It repeats figures that stand beside it, so screen readers skip it. */
export function LimitBar({ value, limits, marginal, tone }: LimitBarProps) {
  const place = limitScale(limits, value);
  if (!place) return null;
  const [from, to] = bandOf(limits);
  const marks = [marginal?.lower, marginal?.upper].filter((mark) => typeof mark === "number");
  return (
    <div aria-hidden className="relative h-3.5 w-full min-w-24 *:absolute *:top-1/2 *:-translate-y-1/2">
      <div className="h-px w-full bg-line-strong" />
      <div className="h-1.5 bg-line" style={{ left: percent(from), width: percent(to - from) }} />
      {[from, to].map(
        (end) => end > 0 && end < 1 && <div key={end} className="h-3 w-px bg-muted" style={{ left: percent(end) }} />,
      )}
      {[...new Set(marks)].map((mark) => (
        <div key={mark} className="h-2 w-px bg-warn" style={{ left: percent(place(mark)) }} />
      ))}
      {!Number.isNaN(value) && (
        <div
          className={clsx("size-2 -translate-x-1/2 rounded-full ring-2 ring-surface", DOT[tone])}
          style={{ left: percent(place(value)) }}
        />
      )}
    </div>
  );
}
