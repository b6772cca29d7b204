import type { Frame } from "./axes.ts";
import { type ChartColour, cssColour } from "./colours.ts";

/** Labels closer than this would overlap, so the earlier one keeps only its line. */
const LABEL_ROOM = 130;

export type Pixel = [x: number, y: number];

const text = ([x, y]: Pixel) => `${x.toFixed(1)} ${y.toFixed(1)}`;

export function lineThrough(pixels: Pixel[]): string {
  return pixels.map((pixel, at) => `${at === 0 ? "M" : "L"}${text(pixel)}`).join("");
}

/** One path for them all: thousands of elements would be slow. */
export function Dots({ at, size, colour }: { at: Pixel[]; size: number; colour: ChartColour }) {
  const path = at.map((pixel) => `M${text(pixel)}h0`).join("");
  return <path d={path} stroke={cssColour(colour)} strokeWidth={size} strokeLinecap="round" />;
}

/** Upright lines with a label above, as where a deployment began. */
export function Milestones({ frame, marks }: { frame: Frame; marks: { at: number; label: string }[] }) {
  return marks.map(({ at, label }, nth) => {
    const [x, next] = [frame.x(at), marks[nth + 1]];
    const isCrowded = next !== undefined && frame.x(next.at) - x < LABEL_ROOM;
    return (
      <g key={`${at} ${label}`} transform={`translate(${Math.round(x) + 0.5} 0)`}>
        <line y1={frame.top - 4} y2={frame.bottom} className="stroke-ink/50" strokeDasharray="2 3" />
        {!isCrowded && (
          <text
            y={frame.top - 8}
            textAnchor={x > frame.right - LABEL_ROOM / 2 ? "end" : "middle"}
            className="fill-muted"
          >
            {label}
          </text>
        )}
      </g>
    );
  });
}
