import { type Range, widen } from "../../core/display/thinning.ts";
import { multipleOf, roundStep } from "../../core/statistics/histogram.ts";
import { padded } from "./view-range.ts";

export interface Tick {
  at: number;
  label: string;
}

/** About `count` round numbers inside the range. With `whole`, never a fraction. */
export function roundTicks({ min, max }: Range, count: number, whole = false): number[] {
  const step = Math.max(roundStep((max - min) / count), whole ? 1 : 0);
  const first = Math.ceil(min / step - 1e-9);
  const ticks = Array.from({ length: count + 1 }, (_, nth) => multipleOf(step, first + nth));
  return [...new Set(ticks)].filter((tick) => tick <= max + step * 1e-9);
}

/** Of those given, as many as fit, evenly spaced. */
export function fewerTicks(ticks: Tick[], room: number): Tick[] {
  const every = Math.ceil(ticks.length / Math.max(1, room));
  return ticks.filter((_, at) => at % every === 0);
}

/** From the lowest to the highest, with a margin. It has a width even where they are all the same. */
export function rangeOf(values: readonly (number | null | undefined)[], margin = 0.08): Range {
  const range = { min: Infinity, max: -Infinity };
  for (const value of values) if (typeof value === "number") widen(range, value);
  return padded(range, margin);
}

/** A limit that is very far off would squeeze the values into a line. */
export function nearby(limits: readonly (number | null)[], { min, max }: Range, widths: number): number[] {
  const reach = max > min ? widths * (max - min) : Math.abs(max) * widths || Infinity;
  return limits.filter((limit): limit is number => limit !== null && limit >= min - reach && limit <= max + reach);
}

export function clamp(value: number, { min, max }: Range): number {
  return Math.min(Math.max(value, min), max);
}

/** Turns the axes' units into pixels. What is off the chart lands on its edge. */
export interface Frame {
  x(value: number): number;
  y(value: number): number;
  left: number;
  right: number;
  top: number;
  bottom: number;
}
