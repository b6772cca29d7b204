"use client";

import { GripVertical } from "lucide-react";
import type { KeyboardEvent, PointerEvent } from "react";
import type { Range } from "../../core/display/thinning.ts";
import { multipleOf, roundStep } from "../../core/statistics/histogram.ts";
import { clamp, type Frame } from "../charts/axes.ts";

const STEPS_ACROSS = 400;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

interface LimitHandleProps {
  side: "min" | "max";
  /** Without one, the handle waits at the edge. */
  value: number | undefined;
  /** The other limit, which it cannot cross. */
  other: number | undefined;
  frame: Frame;
  range: Range;
  onChange(value: number): void;
}

/** A limit that is moved by pointer or arrow keys, in round steps. What it would fail is shaded. */
export function LimitHandle({ side, value, other, frame, range, onChange }: LimitHandleProps) {
  const step = roundStep((range.max - range.min) / STEPS_ACROSS);
  const at = clamp(value ?? range[side], range);
  const x = frame.x(at);
  const allowed =
    side === "min" ? { min: -Infinity, max: other ?? Infinity } : { min: other ?? -Infinity, max: Infinity };
  const moveTo = (wanted: number) =>
    onChange(clamp(multipleOf(step, Math.round(clamp(wanted, range) / step)), allowed));

  function drag({ currentTarget, pointerId, clientX }: PointerEvent): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const pixel = clientX - (currentTarget.parentElement?.getBoundingClientRect().left ?? 0);
    moveTo(range.min + ((pixel - frame.left) / (frame.right - frame.left)) * (range.max - range.min));
  }

  function nudge(event: KeyboardEvent): void {
    const steps = KEY_STEPS[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    moveTo(at + steps * step);
  }

  const [from, until] = side === "min" ? [frame.left, x] : [x, frame.right];
  return (
    <>
      <div
        className="pointer-events-none absolute bg-fail/8"
        style={{ left: from, width: until - from, top: frame.top, height: frame.bottom - frame.top }}
      />
      <div
        role="slider"
        tabIndex={0}
        aria-label={side === "min" ? "Drag the minimum" : "Drag the maximum"}
        aria-valuenow={at}
        aria-valuemin={range.min}
        aria-valuemax={range.max}
        aria-valuetext={value === undefined ? "No limit" : String(value)}
        className="absolute top-0 flex w-7 -translate-x-1/2 cursor-ew-resize touch-none select-none flex-col items-center rounded"
        style={{ left: x, height: frame.bottom }}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onKeyDown={nudge}
      >
        <span className="grid h-6 w-4 place-items-center rounded bg-ink text-surface">
          <GripVertical className="size-3.5" />
        </span>
        <span className={value === undefined ? "w-px flex-1 bg-line-strong" : "w-0.5 flex-1 bg-ink"} />
      </div>
    </>
  );
}
