/** All that the terminal shows passes through `renderLine`, so no text of a procedure, unit or log can carry an escape code. */
import { stripVTControlCharacters, styleText } from "node:util";

export type Style = Parameters<typeof styleText>[0];
export type Span = string | { text: string; style: Style };
export type Line = Span[];

export const styled = (style: Style, text: string): Span => ({ text, style });

const CONTROLS = /[^\P{Cc}\n]|[\u2028-\u202e\u2066-\u2069]/gu;
const WIDE = /[\p{Script=Han}\p{Emoji_Presentation}\u1100-\u115f\u3000-\u30ff\uac00-\ud7a3\uff00-\uff60]/u;
const LONGEST_SPAN = 10_000;

function harmless(text: string): string {
  const short = text.length > LONGEST_SPAN ? `${text.slice(0, LONGEST_SPAN)}…` : text;
  return stripVTControlCharacters(short).replace(/\r\n?/g, "\n").replaceAll("\t", "  ").replace(CONTROLS, "\uFFFD");
}

function cellsOf(character: string): number {
  if (character < "\u0300") return 1;
  return /\p{M}/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
}

export interface Look {
  colour: boolean;
  /** Absent where the terminal or the reader of a pipe does the wrapping. */
  columns?: number;
}

/** The rows that a line takes. Further rows are indented, so that text with a line break cannot pose as a verdict. */
export function renderLine(line: Line, { colour, columns = Number.POSITIVE_INFINITY }: Look): string[] {
  const INDENT = "    ";
  const rows = [""];
  let used = 0;
  for (const span of line) {
    const { text, style } = typeof span === "string" ? { text: span, style: undefined } : span;
    let piece = "";
    const flush = () => {
      rows[rows.length - 1] += colour && style && piece ? styleText(style, piece, { validateStream: false }) : piece;
      piece = "";
    };
    for (const character of harmless(text)) {
      if (character === "\n" || used + cellsOf(character) > columns) {
        flush();
        rows.push(INDENT);
        used = INDENT.length;
      }
      if (character === "\n") continue;
      piece += character;
      used += cellsOf(character);
    }
    flush();
  }
  return rows;
}

export function bar(fraction: number, width = 20): string {
  const filled = Math.round(Math.min(1, Math.max(0, fraction || 0)) * width);
  return "█".repeat(filled) + "░".repeat(width - filled);
}

export function durationText(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 60_000) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}
