import type { LogLevel, LogLine } from "../protocol.ts";

const LONGEST_UNFINISHED_LINE = 20_000;

/**
 * Sends what is printed through the wire, where it keeps its place among the log lines and survives a busy loop.
 * Returns a function that flushes unfinished lines.
 */
export function captureConsole(log: (line: LogLine) => void): () => void {
  const flushes = [capture(process.stdout, "INFO", log), capture(process.stderr, "WARNING", log)];
  return () => {
    for (const flush of flushes) flush();
  };
}

function capture(stream: NodeJS.WriteStream, level: LogLevel, log: (line: LogLine) => void): () => void {
  let begun = "";
  const emit = (text: string): void => {
    if (text.trim()) log({ level, message: text.trimEnd() });
  };
  const flush = (): void => {
    emit(begun);
    begun = "";
  };
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const lines = (begun + (typeof chunk === "string" ? chunk : Buffer.from(chunk).toString())).split("\n");
    begun = lines.pop() ?? "";
    lines.forEach(emit);
    if (begun.length > LONGEST_UNFINISHED_LINE) flush();
    const written = rest.at(-1);
    if (typeof written === "function") process.nextTick(written);
    return true;
  };
  return flush;
}
