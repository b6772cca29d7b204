import type { DEVICE_CODES } from "../../core/errors/device-codes.ts";
import { type ErrorDetails, JiglineError } from "../../core/errors/error.ts";
import { suggestWord } from "../../core/format/nearest-word.ts";

type DeviceCode = keyof typeof DEVICE_CODES;

/** Python's own names, so that `except TimeoutError` and `fail_on: [TimeoutError]` work as they read. */
const NAMES: Partial<Record<DeviceCode, string>> = {
  device_timeout: "TimeoutError",
  device_unreachable: "ConnectionError",
  device_disconnected: "ConnectionError",
};

export class DeviceError extends JiglineError {
  constructor(code: DeviceCode, message: string, details?: ErrorDetails) {
    super(code, message, details);
    this.name = NAMES[code] ?? new.target.name;
  }
}

/** A mistake in a call or a config. Nothing has been sent. */
export function misuse(message: string, suggestion?: string): JiglineError {
  return new JiglineError("invalid_argument", message, { suggestion });
}

/** A misspelt option would be ignored, and the call would do something other than what was asked. */
export function requireOptions(options: object, ...own: string[]): void {
  const known = ["timeout", "signal", ...own];
  if (typeof options !== "object")
    throw misuse(`Options are an object, such as { timeout: "2s" }, not ${String(options)}.`);
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray) throw misuse(`This call has no option "${stray}".`, suggestWord(stray, known));
}

export function requireWhole(what: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw misuse(`${what} must be a whole number from ${min} to ${max}, but is ${String(value)}.`);
}
