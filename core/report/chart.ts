import { formatNumber } from "../display/format-number.ts";
import { indexTrace, type Range, thin, widen } from "../display/thinning.ts";
import { type Markup, markup } from "./markup.ts";
import type { Curve, Plot } from "./plots.ts";

const [WIDTH, HEIGHT] = [760, 240];
const AREA = { left: 72, right: WIDTH - 20, top: 10, bottom: HEIGHT - 40 };
const COLOURS = ["#2563eb", "#0d9488", "#9333ea", "#475569", "#db2777", "#65a30d"];
const TICKS = 6;
/** Up to this many points, each is marked. */
const MARKED_POINTS = 40;

interface Scale {
  range: Range;
  place(value: number): number;
}

/** A plot as inline SVG. Long series are thinned to the pixel, which loses no spike. */
export function chart(plot: Plot): Markup | false {
  const xRange = rangeOf(
    plot.curves.map((curve) => curve.x),
    0.01,
  );
  const yRange = rangeOf(
    [...plot.curves, ...plot.limits].map((curve) => curve.y),
    0.08,
  );
  if (!xRange || !yRange || !plot.curves.some((curve) => curve.y.some(Number.isFinite))) return false;
  const x = scale(xRange, AREA.left, AREA.right);
  const y = scale(yRange, AREA.bottom, AREA.top);
  const middle = (AREA.top + AREA.bottom) / 2;
  return markup`<figure><figcaption>${plot.title}${legend(plot)}</figcaption>
<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Chart of ${plot.title}">
${ticks(yRange).map((tick) => yTick(tick, y))}${xTicks(plot, x)}
<text x="${(AREA.left + AREA.right) / 2}" y="${HEIGHT - 4}" text-anchor="middle">${plot.xLabel}</text>
<text transform="translate(12 ${middle}) rotate(-90)" text-anchor="middle">${plot.yLabel}</text>
${plot.limits.map((limit) => markup`<path class="limit ${limit.marginal && "marginal"}" d="${pathOf(limit, x, y)}"/>`)}
${plot.curves.map((curve, index) => drawCurve(curve, colourOf(index), x, y))}
</svg></figure>`;
}

function legend({ curves, limits }: Plot): Markup {
  const keys = curves.map(
    (curve, index) => markup`<span><i style="border-color:${colourOf(index)}"></i>${curve.label}</span>`,
  );
  return markup`${curves.length > 1 && keys}${limits.length > 0 && markup`<span><i class="limit"></i>Limit</span>`}`;
}

function colourOf(index: number): string | undefined {
  return COLOURS[index % COLOURS.length];
}

function drawCurve(curve: Curve, colour: string | undefined, x: Scale, y: Scale): Markup {
  const marks = curve.y.length <= MARKED_POINTS && markup`<path class="marks" d="${pathOf(curve, x, y, false)}"/>`;
  return markup`<g stroke="${colour}"><path class="curve" d="${pathOf(curve, x, y)}"/>${marks}</g>`;
}

/** `h0` draws a round dot, so that a point between two gaps is seen. */
function pathOf(curve: Curve, x: Scale, y: Scale, joined = true): string {
  let path = "";
  let penDown = false;
  for (const index of thin(indexTrace(curve.x, curve.y), x.range, AREA.right - AREA.left)) {
    const [across, up] = [x.place(curve.x[index] ?? Number.NaN), y.place(curve.y[index] ?? Number.NaN)];
    const drawable = Number.isFinite(across) && Number.isFinite(up);
    if (drawable) path += penDown ? `L${across} ${up}` : `M${across} ${up}h0`;
    penDown = drawable && joined;
  }
  return path;
}

function yTick(tick: number, y: Scale): Markup {
  return markup`<path class="grid" d="M${AREA.left} ${y.place(tick)}H${AREA.right}"/><text x="${AREA.left - 6}" y="${y.place(tick) + 4}" text-anchor="end">${formatNumber(tick, 12)}</text>`;
}

function xTicks({ categories }: Plot, x: Scale): Markup[] {
  const every = Math.ceil((categories?.length ?? 0) / (TICKS * 2));
  const places = categories ? [...categories.keys()].filter((index) => index % every === 0) : ticks(x.range);
  return places.map(
    (tick) =>
      markup`<path class="grid" d="M${x.place(tick)} ${AREA.top}V${AREA.bottom}"/><text x="${x.place(tick)}" y="${AREA.bottom + 16}" text-anchor="middle">${categories?.[tick] ?? formatNumber(tick, 12)}</text>`,
  );
}

/** Multiples of 1, 2 or 5 times a power of ten. */
function ticks({ min, max }: Range): number[] {
  const rough = (max - min) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(min / step);
  return Array.from({ length: TICKS + 1 }, (_, index) => (first + index) * step).filter((tick) => tick <= max);
}

function rangeOf(columns: number[][], margin: number): Range | undefined {
  const range = { min: Number.POSITIVE_INFINITY, max: Number.NEGATIVE_INFINITY };
  for (const column of columns) for (const value of column) if (Number.isFinite(value)) widen(range, value);
  if (range.min > range.max) return undefined;
  const room = (range.max - range.min) * margin || Math.abs(range.max) * 0.1 || 1;
  return { min: range.min - room, max: range.max + room };
}

function scale(range: Range, from: number, to: number): Scale {
  const place = (value: number): number => from + ((value - range.min) / (range.max - range.min)) * (to - from);
  return { range, place: (value) => Math.round(place(value) * 10) / 10 };
}
