import type { ChildProcess } from "node:child_process";
import type { LogLevel, LogLine } from "./protocol.ts";
import { readLines } from "./read-lines.ts";

export const LONGEST_LOG_LINE = 20_000;
const MOST_LINES = 5_000;
const MOST_CHARACTERS = 1_000_000;
const LAST_LINES = 50;

/** Logs a process's standard output and error by line. Returns a function that flushes unfinished lines. */
export function captureOutput(child: ChildProcess, errorLevel: LogLevel, log: (line: LogLine) => void): () => void {
  const streams = [
    { stream: child.stdout, level: "INFO" as const },
    { stream: child.stderr, level: errorLevel },
  ];
  const flushes = streams.map(
    ({ stream, level }) =>
      stream && readLines(stream, LONGEST_LOG_LINE, (text) => text.trim() && log({ level, message: text.trimEnd() })),
  );
  return () => {
    for (const flush of flushes) flush?.();
  };
}

/** Resolves after the event loop has polled once more, so that output which is already in a pipe has been read. */
export function pipesRead(): Promise<void> {
  return new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
}

/** Passes on the start and the end of a flood of lines, since the cause of a failure is usually in one of them. */
export class BoundedLog {
  private lines = 0;
  private characters = 0;
  private dropped = 0;
  private last: LogLine[] = [];

  constructor(private readonly deliver: (line: LogLine) => void) {}

  add(whole: LogLine): void {
    const cut = whole.message.length - LONGEST_LOG_LINE;
    const message = `${whole.message.slice(0, LONGEST_LOG_LINE)}… (${cut} more characters)`;
    // The copy lets go of the long string, which a slice would keep alive.
    const line = cut > 0 ? { ...whole, message: Buffer.from(message).toString() } : whole;
    this.lines += 1;
    this.characters += line.message.length;
    if (this.lines <= MOST_LINES && this.characters <= MOST_CHARACTERS) {
      this.deliver(line);
    } else if (this.last.push(line) > LAST_LINES) {
      this.last.shift();
      this.dropped += 1;
    }
  }

  /** Delivers the lines held back, and starts counting again. */
  flush(): void {
    if (this.dropped > 0) {
      this.deliver({ level: "WARNING", message: `The log was truncated: ${this.dropped} lines are left out here.` });
    }
    for (const line of this.last) this.deliver(line);
    this.last = [];
    this.lines = this.characters = this.dropped = 0;
  }
}
