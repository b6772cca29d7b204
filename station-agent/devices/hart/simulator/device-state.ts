import type { HartUnit } from "../units.ts";

/** All that a simulated device knows. A test may read and change any of it. */
export interface HartDeviceState {
  hartRevision: 5 | 6 | 7;
  /** Before HART 7, the high byte is the manufacturer. */
  expandedDeviceType: number;
  manufacturerId: number;
  deviceId: number;
  pollAddress: number;
  loopCurrentOn: boolean;
  /** A request with fewer is not heard. */
  requestPreambles: number;
  replyPreambles: number;
  tag: string;
  descriptor: string;
  date: string | null;
  longTag: string;
  message: string;
  assemblyNumber: number;
  /** What the sensor reads before it is zeroed, in the unit of `sensor`. A function is asked each time. */
  process: number | (() => number);
  zeroOffset: number;
  sensor: { unit: HartUnit; lower: number; upper: number; minimumSpan: number };
  /** Of the primary variable. */
  unit: HartUnit;
  /** In the unit of `sensor`. */
  range: { lower: number; upper: number };
  dampingSeconds: number;
  /** The secondary, tertiary and quaternary variables. */
  otherVariables: { unit: HartUnit; value: number }[];
  /** How far the real current is off at 4 mA and at 20 mA, until it is trimmed. */
  currentError: { zero: number; full: number };
  fixedCurrent: number | undefined;
  writeProtected: boolean;
  malfunction: boolean;
  changeCounter: number;
  /** The reply to command 48. Any bit in it sets `more_status`. */
  additionalStatus: Buffer;
}

export function defaultState(): HartDeviceState {
  return {
    hartRevision: 7,
    expandedDeviceType: 0x1234,
    manufacturerId: 0x12,
    deviceId: 0x56,
    pollAddress: 0,
    loopCurrentOn: true,
    requestPreambles: 5,
    replyPreambles: 5,
    tag: "",
    descriptor: "",
    date: null,
    longTag: "",
    message: "",
    assemblyNumber: 0,
    process: 0,
    zeroOffset: 0,
    sensor: { unit: "bar", lower: -1, upper: 25, minimumSpan: 0.25 },
    unit: "bar",
    range: { lower: 0, upper: 25 },
    dampingSeconds: 0,
    otherVariables: [{ unit: "degC", value: 23 }],
    currentError: { zero: 0, full: 0 },
    fixedCurrent: undefined,
    writeProtected: false,
    malfunction: false,
    changeCounter: 0,
    additionalStatus: Buffer.alloc(9),
  };
}

const PASCALS: Partial<Record<HartUnit, number>> = {
  Pa: 1,
  mbar: 100,
  kPa: 1e3,
  bar: 1e5,
  MPa: 1e6,
  psi: 6894.757293168,
  atm: 101_325,
};
/** The current stops following the process at these values. */
const SATURATION_MA = { low: 3.8, high: 20.5 };

/** How many of `unit` one of the sensor's unit is. Undefined if the simulator cannot convert between them. */
export function unitFactor({ sensor }: HartDeviceState, unit: HartUnit): number | undefined {
  if (unit === sensor.unit) return 1;
  const [from, to] = [PASCALS[sensor.unit], PASCALS[unit]];
  return from && to ? from / to : undefined;
}

export function inPrimaryUnit(state: HartDeviceState, value: number): number {
  return value * (unitFactor(state, state.unit) ?? 1);
}

/** In the sensor's unit. */
export function sensed({ process, zeroOffset }: HartDeviceState): number {
  return (typeof process === "function" ? process() : process) - zeroOffset;
}

export function percentOfRange(state: HartDeviceState): number {
  return (100 * (sensed(state) - state.range.lower)) / (state.range.upper - state.range.lower);
}

function idealCurrent(state: HartDeviceState): number {
  return state.loopCurrentOn ? (state.fixedCurrent ?? 4 + 0.16 * percentOfRange(state)) : 4;
}

/** The milliamps that the device believes it draws. */
export function reportedCurrent(state: HartDeviceState): number {
  return state.fixedCurrent ?? Math.min(SATURATION_MA.high, Math.max(SATURATION_MA.low, idealCurrent(state)));
}

export function isSaturated(state: HartDeviceState): boolean {
  return Math.abs(reportedCurrent(state) - idealCurrent(state)) > 0;
}

/** The milliamps that a meter in the loop would read. */
export function realCurrent(state: HartDeviceState): number {
  const { zero, full } = state.currentError;
  return reportedCurrent(state) + zero + ((full - zero) * (reportedCurrent(state) - 4)) / 16;
}
