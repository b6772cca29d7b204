import { enumeration } from "../../codec/builder/meanings.ts";
import { u8 } from "../../codec/builder/numbers.ts";

/** Water columns are at 68 °F unless they say otherwise. */
const PRESSURE = {
  inH2O: 1,
  inHg: 2,
  ftH2O: 3,
  mmH2O: 4,
  mmHg: 5,
  psi: 6,
  bar: 7,
  mbar: 8,
  "g/cm2": 9,
  "kg/cm2": 10,
  Pa: 11,
  kPa: 12,
  torr: 13,
  atm: 14,
  MPa: 237,
  "inH2O@4C": 238,
  "mmH2O@4C": 239,
};
const TEMPERATURE = { degC: 32, degF: 33, degR: 34, K: 35 };
const ELECTRICAL = { mV: 36, ohm: 37, Hz: 38, mA: 39, V: 58, kohm: 163 };
const VOLUME_FLOW = { "ft3/min": 15, "gal/min": 16, "l/min": 17, "m3/h": 19, "l/s": 24, "m3/s": 28, "l/h": 138 };
const MASS_FLOW = { "g/s": 70, "kg/s": 73, "kg/min": 74, "kg/h": 75, "t/h": 78, "lb/h": 82 };
const LENGTH_AND_SPEED = { ft: 44, m: 45, in: 47, cm: 48, mm: 49, "ft/s": 20, "m/s": 21 };
const VOLUME_AND_MASS = { gal: 40, l: 41, m3: 43, g: 60, kg: 61, t: 62, lb: 63 };
const OTHER = { min: 50, s: 51, h: 52, d: 53, "%": 57, pH: 59, rpm: 119, ppm: 139 };

/** What these numbers mean in any of HART's enumerations. */
export const SPECIAL_CODES = { not_used: 250, none: 251, unknown: 252, special: 253 };

export const HART_UNITS = {
  ...PRESSURE,
  ...TEMPERATURE,
  ...ELECTRICAL,
  ...VOLUME_FLOW,
  ...MASS_FLOW,
  ...LENGTH_AND_SPEED,
  ...VOLUME_AND_MASS,
  ...OTHER,
  ...SPECIAL_CODES,
};

/** A unit with no name here passes as its code. */
export type HartUnit = keyof typeof HART_UNITS | number;

export const hartUnit = enumeration(u8, HART_UNITS, { open: true });
