import { randomUUID } from "node:crypto";
import type { PlugCall } from "../../core/run/parts.ts";
import type { RecordMeasurement, RecordPhase, RunRecord } from "../../core/run/record.ts";

export interface BoardRunOptions extends Partial<RunRecord> {
  procedure_id: string;
  serial_number: string;
  /** Beyond 3.2 to 3.4 the unit fails. */
  volts?: number;
  /** The length of the start-up waveform. */
  points?: number;
  minutesAgo?: number;
}

const DURATION_MS = 8400;
const check = (passed: boolean) => (passed ? "PASS" : "FAIL");

function between(
  name: string,
  label: string,
  value: number,
  units: string,
  [min, max]: [number, number],
): RecordMeasurement {
  const validators = [
    { operator: ">=", expected_value: min, outcome: check(value >= min) },
    { operator: "<=", expected_value: max, outcome: check(value <= max) },
  ] as const;
  return {
    name,
    label,
    units,
    measured_value: value,
    outcome: check(value >= min && value <= max),
    validators: [...validators],
  };
}

/** A damped step up to `volts`. */
function startUp(volts: number, points: number): RecordMeasurement {
  const times = Array.from({ length: points }, (_, at) => (at * 20) / points);
  const data = times.map((ms) => Number((volts * (1 - Math.exp(-0.75 * ms) * Math.cos(0.9 * ms))).toFixed(5)));
  const validators = [{ operator: "<=", expected_value: 4, outcome: "PASS" as const }];
  const peak = { type: "max", value: data.reduce((a, b) => Math.max(a, b)), outcome: "PASS" as const, validators };
  return {
    name: "start_up",
    label: "Start-up",
    outcome: "PASS",
    x_axis: { name: "Time", units: "ms", data: times },
    y_axis: [{ name: "Output", units: "V", data, validators, aggregations: [peak] }],
  };
}

function call(name: string, start_ms: number, duration_ms: number): PlugCall {
  const [plug_key = "", method = ""] = name.split(".");
  return { plug_key, method, start_ms, duration_ms };
}

function phasesOf(at: (ms: number) => string, volts: number, points: number): RecordPhase[] {
  const phase = (name: string, start: number, end: number, more: Partial<RecordPhase>): RecordPhase => ({
    name,
    key: name.toLowerCase().replaceAll(" ", "_"),
    stage: "main",
    outcome: check((more.measurements ?? []).every((one) => one.outcome !== "FAIL")),
    started_at: at(start),
    ended_at: at(end),
    ...more,
  });
  const rails = [
    between("rail_3v3", "3.3 V rail", volts, "V", [3.2, 3.4]),
    between("rail_5v", "5 V rail", 5.041, "V", [4.9, 5.1]),
    between("sleep_current", "Sleep current", 0.000_018_4, "A", [0.000_005, 0.000_05]),
  ];
  const firmware: RecordMeasurement = {
    name: "firmware",
    label: "Firmware version",
    outcome: "PASS",
    measured_value: "2.4.1",
    validators: [{ operator: "matches", expected_value: "^2\\.", outcome: "PASS" }],
  };
  return [
    phase("Power on", 20, 620, { stage: "setup", plug_calls: [call("supply.switchOn", 10, 540)] }),
    phase("Measure rails", 630, 1900, {
      measurements: rails,
      plug_calls: [0, 420, 840].map((start) => call("dmm.read", start, 380)),
    }),
    phase("Capture start-up", 1910, 3200, {
      measurements: [startUp(volts, points)],
      plug_calls: [call("scope.capture", 40, 1100)],
    }),
    phase("Read firmware", 3210, 4200, { outcome: "FAIL", superseded: true, error: "The board did not answer." }),
    phase("Read firmware", 4400, 4700, {
      retry_count: 1,
      measurements: [firmware],
      steps: [
        {
          index: 0,
          depth: 0,
          name: "Wake the board",
          expected: "a prompt",
          actual: "a prompt",
          outcome: "PASS",
          start_ms: 0,
          duration_ms: 120,
        },
      ],
    }),
    phase("Check the LED", 4710, 8100, { answers: { led_colour: "green" } }),
    phase("Power off", 8110, 8380, { stage: "teardown", plug_calls: [call("supply.switchOff", 10, 240)] }),
  ];
}

/** The record of a made-up power board, with one of everything that the run page shows. */
export function boardRun({ volts = 3.312, points = 400, minutesAgo = 1, ...fields }: BoardRunOptions): RunRecord {
  const start = Date.now() - minutesAgo * 60_000;
  const at = (ms: number) => new Date(start + ms).toISOString();
  const phases = phasesOf(at, volts, points);
  const source = { source_file: "phases/board.ts", line_number: 12 };
  return {
    id: randomUUID(),
    format_version: 1,
    outcome: check(phases.every((phase) => phase.superseded || phase.outcome === "PASS")),
    started_at: at(0),
    ended_at: at(DURATION_MS),
    part_number: "PB-100",
    revision_number: "B",
    batch_number: "2026-W12",
    procedure_version: "1.4.0",
    operated_by: "Operator 1",
    metadata: { fixture: "FX-2", ambient_c: 22.5 },
    phases,
    logs: [
      { ...source, level: "INFO", timestamp: at(560), message: "Supply on at 12 V", phase_key: "power_on" },
      {
        ...source,
        level: "WARNING",
        timestamp: at(4200),
        message: "No answer to <b>VER?</b>",
        phase_key: "read_firmware",
      },
    ],
    ...fields,
  };
}
