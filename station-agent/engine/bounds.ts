/** Each is well above real use. They keep one runaway phase from filling the station's memory or disk. */
export const BOUNDS = {
  logLinesInRun: 100_000,
  logCharactersInRun: 20_000_000,
  stepsInAttempt: 10_000,
  /** Later calls are summed by method. */
  plugCallsInAttempt: 1000,
  attachmentsInRun: 1000,
  attachmentBytes: 100 * 1024 * 1024,
  /** What `retry.limit: unlimited` comes to. */
  retries: 100_000,
  plugOpenMs: 30_000,
  /** What an opening plug still gets once the run is aborted, since teardown may need it. */
  plugOpenAfterAbortMs: 5000,
  /** For a row generator, and for the transforms and custom checks of an attempt that has no timeout. */
  helperCodeMs: 60_000,
  shortestHelperCodeMs: 5000,
} as const;

/** For code that runs beside a phase. It may need a worker started, which a short timeout would not allow for. */
export function helperLimitMs(timeoutMs: number | undefined): number {
  return timeoutMs === undefined ? BOUNDS.helperCodeMs : Math.max(timeoutMs, BOUNDS.shortestHelperCodeMs);
}
