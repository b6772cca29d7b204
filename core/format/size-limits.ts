/** Each is well above real use. Beyond one, the input is refused before the work is done. */
export const SIZE_LIMITS = {
  /** Of a procedure, settings or data file. */
  fileBytes: 4 * 1024 * 1024,
  /** Uses of `*alias` in one file. */
  aliases: 10_000,
  /** In one file once its aliases are expanded, and in one procedure once its rows are. */
  values: 2_000_000,
  /** Lists and maps within each other. */
  nesting: 64,
  groupNesting: 16,
  /** After `for_each`. */
  phases: 10_000,
  slots: 1024,
  slotsTimesPhases: 100_000,
  /** Waits between the phases of one list. */
  edges: 1_000_000,
  measurementsInPhase: 10_000,
  seriesPoints: 5_000_000,
  /** Listed for one file. */
  problems: 100,
} as const;
