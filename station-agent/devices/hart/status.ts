import { flags } from "../../codec/builder/meanings.ts";
import { u8 } from "../../codec/builder/numbers.ts";
import { DeviceError } from "../device-error.ts";

export const RESPONSE_CODES = {
  success: 0,
  invalid_selection: 2,
  value_too_large: 3,
  value_too_small: 4,
  too_few_data_bytes: 5,
  device_specific_error: 6,
  write_protected: 7,
  access_restricted: 16,
  invalid_device_variable: 17,
  invalid_unit: 18,
  invalid_extended_command: 20,
  reply_truncated: 30,
  busy: 32,
  delayed_response_begun: 33,
  delayed_response_running: 34,
  delayed_response_dead: 35,
  delayed_response_conflict: 36,
  command_not_implemented: 64,
};

/** With this bit, the first status byte is a map of what was wrong with the request's bytes. */
export const COMMUNICATION_ERROR = 0x80;
const COMMUNICATION_FAULTS = { parity: 0x40, overrun: 0x20, framing: 0x10, checksum: 0x08, buffer_overflow: 0x02 };

export const deviceStatus = flags(u8, {
  malfunction: 0x80,
  configuration_changed: 0x40,
  cold_start: 0x20,
  more_status: 0x10,
  loop_current_fixed: 0x08,
  loop_current_saturated: 0x04,
  other_variable_out_of_limits: 0x02,
  primary_variable_out_of_limits: 0x01,
});
export type DeviceStatus = ReturnType<typeof deviceStatus.parse>;

export const extendedStatus = flags(u8, {
  maintenance_required: 0x01,
  variable_alert: 0x02,
  critical_power_failure: 0x04,
  failure: 0x08,
  out_of_specification: 0x10,
  function_check: 0x20,
});

/** After a warning the command has run, and its data is there. */
export function isWarning(code: number): boolean {
  return [8, 14, 30, 31].includes(code) || (code >= 24 && code <= 27) || (code >= 96 && code <= 127);
}

/** `own` has the names that a command gives to codes, which outrank the general ones. */
export function responseName(code: number, own: Record<number, string> = {}): string {
  if (code & COMMUNICATION_ERROR) {
    const faults = Object.entries(COMMUNICATION_FAULTS).flatMap(([name, bit]) => (code & bit ? name : []));
    return ["communication_error", ...faults].join(" ");
  }
  const general = Object.entries(RESPONSE_CODES).find(([, number]) => number === code)?.[0];
  return own[code] ?? general ?? `${isWarning(code) ? "warning" : "error"}_${code}`;
}

/** A device answered a command with an error code. */
export class HartError extends DeviceError {
  constructor(
    source: string,
    readonly command: number,
    readonly responseCode: number,
    readonly response: string,
    readonly status: DeviceStatus,
  ) {
    super("device_refused", `${source} answered command ${command} with ${response} (code ${responseCode}).`);
  }
}
