import { SourceMap } from "node:module";
import path from "node:path";

const BUNDLERS_OWN = /^(<|run-time:)/;

export interface Position {
  /** Relative to the procedure folder. */
  file: string;
  line: number;
  column: number;
}

/** Leads from the bundle back to the user's files. The map is parsed only when a stack is first looked at. */
export class SourcePositions {
  private parsed?: SourceMap;

  constructor(
    private readonly folder: string,
    private readonly bundleName: string,
    private readonly map: string,
  ) {}

  /** Makes every `error.stack` in the process name the user's own lines. */
  rewriteStacks(): void {
    Error.stackTraceLimit = 30;
    Error.prepareStackTrace = (error, frames) =>
      [Error.prototype.toString.call(error), ...frames.map((frame) => `    at ${this.describe(frame)}`)].join("\n");
  }

  /** The innermost of the user's lines on the present stack. */
  callSite(): Position | undefined {
    const { prepareStackTrace, stackTraceLimit } = Error;
    Error.stackTraceLimit = 4;
    Error.prepareStackTrace = (_, frames) => frames;
    const frames = new Error().stack as unknown as NodeJS.CallSite[];
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
    return frames.map((frame) => this.original(frame)).find(Boolean);
  }

  private describe(frame: NodeJS.CallSite): string {
    const position = this.original(frame);
    if (!position) return String(frame);
    const place = `${path.resolve(this.folder, position.file)}:${position.line}:${position.column}`;
    const name = frame.getFunctionName();
    return name ? `${name} (${place})` : place;
  }

  private original(frame: NodeJS.CallSite): Position | undefined {
    if (frame.getFileName() !== this.bundleName) return undefined;
    this.parsed ??= new SourceMap(JSON.parse(this.map));
    const line = (frame.getLineNumber() ?? 1) - 1;
    const entry = this.parsed.findEntry(line, (frame.getColumnNumber() ?? 1) - 1);
    // The nearest entry to one of the bundler's own lines belongs to some other line.
    if (!("originalSource" in entry) || entry.generatedLine !== line) return undefined;
    const file = decodeURI(entry.originalSource);
    return BUNDLERS_OWN.test(file)
      ? undefined
      : { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  }
}
