import type { Readable } from "node:stream";

/**
 * Calls `onLine` for each line. A line that passes `longest` characters is handed over in pieces, with `whole` false.
 * Returns a function that hands over a last line which has no newline yet.
 */
export function readLines(
  stream: Readable,
  longest: number,
  onLine: (line: string, whole: boolean) => void,
): () => void {
  let begun = "";
  const flush = (): void => {
    const line = begun;
    begun = "";
    if (line) onLine(line, false);
  };
  stream.setEncoding("utf8").on("data", (chunk: string) => {
    let start = 0;
    for (let end = chunk.indexOf("\n"); end >= 0; end = chunk.indexOf("\n", start)) {
      const line = begun + chunk.slice(start, end);
      begun = "";
      start = end + 1;
      onLine(line, true);
    }
    begun += chunk.slice(start);
    if (begun.length > longest) flush();
  });
  // A reset means that the other process has gone, which its exit reports.
  stream.on("error", () => {});
  return flush;
}
