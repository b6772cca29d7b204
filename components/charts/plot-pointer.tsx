"use client";

import { clsx } from "clsx";
import { type KeyboardEvent, type PointerEvent, useState } from "react";
import { PlainLink } from "../ui/link.tsx";
import { clamp, type Frame } from "./axes.ts";

const KEY_STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };

/** A bar or point that can be read and followed, placed in the units of the axes. */
export interface Spot {
  x: number;
  y: number;
  href: string;
  title: string;
  lines: string[];
}

/** One link, which follows the pointer or the arrow keys from spot to spot. */
export function PlotPointer({ label, frame, spots }: { label: string; frame: Frame; spots: Spot[] }) {
  const [chosen, setChosen] = useState<number>();
  const at = Math.min(chosen ?? Infinity, spots.length - 1);
  const spot = spots[at] as Spot;

  function follow({ clientX, clientY, currentTarget }: PointerEvent): void {
    const box = currentTarget.getBoundingClientRect();
    // Height counts for less, so that a short bar is found from above it.
    const distances = spots.map(({ x, y }) =>
      Math.hypot(frame.x(x) - (clientX - box.left), (frame.y(y) - (clientY - box.top)) / (spots.length > 200 ? 1 : 8)),
    );
    setChosen(distances.reduce((best, distance, index) => (distance < (distances[best] as number) ? index : best), 0));
  }

  function step(event: KeyboardEvent): void {
    const by = KEY_STEPS[event.key];
    if (by === undefined) return;
    event.preventDefault();
    setChosen(clamp(at + by, { min: 0, max: spots.length - 1 }));
  }

  const [left, top] = [frame.x(spot.x), frame.y(spot.y)];
  return (
    <>
      <PlainLink
        href={spot.href}
        aria-label={`${label}. ${spot.title}: ${spot.lines.join(", ")}. The arrow keys move along the chart.`}
        draggable={false}
        className="absolute inset-0 rounded-xs"
        onPointerMove={follow}
        onPointerDown={follow}
        onPointerLeave={({ pointerType }) => pointerType === "mouse" && setChosen(undefined)}
        onFocus={() => setChosen((before) => before ?? spots.length - 1)}
        onBlur={() => setChosen(undefined)}
        onKeyDown={step}
      />
      {chosen !== undefined && (
        <div aria-hidden className="pointer-events-none absolute z-10" style={{ left, top }}>
          <span className="absolute size-2.5 -translate-1/2 rounded-full border-2 border-ink bg-surface" />
          <div
            className={clsx(
              "floating absolute w-max max-w-40 px-2 py-1.5 text-xs tabular-nums sm:max-w-64",
              left > frame.right / 2 ? "right-3" : "left-3",
              top > frame.bottom / 2 ? "bottom-0" : "top-0",
            )}
          >
            <div className="wrap-anywhere font-medium">{spot.title}</div>
            {spot.lines.map((line) => (
              <div key={line} className="wrap-anywhere text-muted">
                {line}
              </div>
            ))}
          </div>
        </div>
      )}
    </>
  );
}
