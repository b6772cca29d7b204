import type { Terminal } from "./surface.ts";

const [HIDE_CURSOR, SHOW_CURSOR] = ["\x1b[?25l", "\x1b[?25h"];
/** A row that wrapped unforeseen would put the count of rows to erase out. */
const [WRAP_OFF, WRAP_ON] = ["\x1b[?7l", "\x1b[?7h"];

/** The rows at the bottom of the terminal that are drawn over, below those that stay. */
export class LiveRegion {
  private shown: string[] = [];

  constructor(private readonly output: Terminal["output"]) {}

  /** `live` is cut from the top to fit the window, since its last rows hold the question. */
  draw(lasting: string[], live: string[]): void {
    const rows = live.slice(-Math.max(1, (this.output.rows || 24) - 1));
    if (lasting.length === 0 && rows.join("\n") === this.shown.join("\n")) return;
    const erase = this.shown.length > 0 ? `\x1b[${this.shown.length}A\r\x1b[J` : "";
    const text = (lines: string[]) => lines.map((line) => `${line}\n`).join("");
    const drawn = rows.length > 0 ? `${HIDE_CURSOR}${WRAP_OFF}${text(rows)}${WRAP_ON}` : SHOW_CURSOR;
    this.output.write(`${erase}${text(lasting)}${drawn}`);
    this.shown = rows;
  }
}
