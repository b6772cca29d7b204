import type { Range } from "../../core/display/thinning.ts";

/** Beyond this, neighbouring axis ticks round to the same number and uPlot's tick loop would not end. */
const NARROWEST = 1e-11;

function narrowest({ min, max }: Range): number {
  return Math.max(Math.abs(min), Math.abs(max), 1e-18) * NARROWEST;
}

/** A range with room around it, and with some width even for one value or none. */
export function padded(range: Range, share: number): Range {
  if (range.min > range.max) return { min: 0, max: 1 };
  const width = range.max - range.min;
  const room = width > narrowest(range) ? width * share : Math.abs(range.max) * 0.1 || 1;
  return { min: range.min - room, max: range.max + room };
}

/** Moves `view` back inside `whole`, keeping its width where that fits. */
export function confined(view: Range, whole: Range): Range {
  const width = Math.max(view.max - view.min, narrowest(whole));
  if (width >= whole.max - whole.min) return whole;
  const min = Math.min(Math.max(view.min, whole.min), whole.max - width);
  return { min, max: min + width };
}

/** `factor` under 1 zooms in. `anchor`, from 0 to 1 across the view, stays where it is. */
export function zoomed({ min, max }: Range, factor: number, anchor = 0.5): Range {
  const fixed = min + (max - min) * anchor;
  return { min: fixed - (fixed - min) * factor, max: fixed + (max - fixed) * factor };
}

/** Moves right by a share of the view's width. */
export function panned({ min, max }: Range, share: number): Range {
  const shift = (max - min) * share;
  return { min: min + shift, max: max + shift };
}
