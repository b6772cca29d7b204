import { inert } from "./paint.ts";

const WIDTH = 24;
const REDRAW_MS = 50;
const ERASE_LINE = "\r\u001b[2K";

export interface ProgressBar {
  update(done: number, total: number | undefined, label: string): void;
  clear(): void;
}

function barText(done: number, total: number | undefined, label: string): string {
  if (!total) return `${done} ${label}`;
  const fraction = Math.min(1, done / total);
  const filled = Math.round(fraction * WIDTH);
  return `${"█".repeat(filled)}${"░".repeat(WIDTH - filled)} ${Math.floor(fraction * 100)}% ${label}`;
}

/** One line, redrawn in place. Into a pipe it writes nothing. */
export function progressBar(stream: NodeJS.WriteStream): ProgressBar {
  let drawnAt: number | undefined;
  return {
    update(done, total, label) {
      const tooSoon = drawnAt !== undefined && performance.now() - drawnAt < REDRAW_MS && done !== total;
      if (!stream.isTTY || tooSoon) return;
      drawnAt = performance.now();
      const text = barText(done, total, inert(label).replaceAll("\n", " "));
      stream.write(ERASE_LINE + text.slice(0, (stream.columns || 80) - 1));
    },
    clear() {
      if (drawnAt !== undefined) stream.write(ERASE_LINE);
      drawnAt = undefined;
    },
  };
}
