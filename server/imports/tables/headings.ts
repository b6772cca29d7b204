/** What people usually call each column, likeliest first. */
export const HEADINGS = {
  serial_number: [
    "serial number",
    "serial",
    "serial no",
    "serial nr",
    "sn",
    "s/n",
    "dut id",
    "dut",
    "uut",
    "barcode",
    "seriennummer",
  ],
  started_at: [
    "started at",
    "start time",
    "start",
    "started",
    "timestamp",
    "date time",
    "test date",
    "tested at",
    "date",
    "datum",
    "test time",
    "time",
  ],
  time_of_day: ["time", "test time", "start time", "uhrzeit", "zeit"],
  ended_at: ["ended at", "end time", "end", "ended", "finished at", "finished"],
  run_outcome: ["run outcome", "overall result", "overall", "unit result", "final result"],
  outcome: [
    "measurement outcome",
    "outcome",
    "result",
    "status",
    "verdict",
    "pass/fail",
    "test result",
    "passed",
    "ergebnis",
  ],
  part_number: ["part number", "part", "part no", "pn", "p/n"],
  revision_number: ["revision number", "revision", "rev"],
  batch_number: ["batch number", "batch", "lot number", "lot"],
  operated_by: ["operated by", "operator", "tested by"],
  docstring: ["notes", "note", "remarks", "comments", "comment"],
  station: ["station name", "station", "station id", "tester"],
  run_id: ["run id"],
  name: ["measurement name", "measurement", "parameter", "test name", "test", "name"],
  value: ["value", "measured value", "measured", "reading", "result"],
  units: ["units", "unit", "uom"],
  lower: ["lower limit", "lower", "low limit", "low", "lsl", "min", "minimum"],
  upper: ["upper limit", "upper", "high limit", "high", "usl", "max", "maximum"],
  phase: ["phase name", "phase", "step name", "step"],
} as const;

export const USUAL_HEADINGS = Object.values(HEADINGS).flat();

/** Whatever its case, accents, spacing and punctuation. */
export function bareHeading(heading: string): string {
  return heading
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
