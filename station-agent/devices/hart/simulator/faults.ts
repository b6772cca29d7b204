import { misuse } from "../../device-error.ts";
import { RESPONSE_CODES } from "../status.ts";

const KINDS = [
  "silence",
  "lost_reply",
  "bad_check",
  "truncated",
  "noise",
  "late",
  "communication_error",
  "busy",
  "delayed_response",
  "response_code",
] as const;

export interface HartFault {
  /** With `silence` the command does not run. With `lost_reply` it does. */
  kind: (typeof KINDS)[number];
  /** The requests that it spoils. Default 1; `Infinity` for all. */
  times?: number;
  /** Only this command. */
  command?: number;
  /** Only the device with this id. */
  deviceId?: number;
  /** For `response_code` and `communication_error`. */
  code?: number;
  /** For `late`. Default 1000. */
  delayMs?: number;
}

export type ActiveFault = HartFault & { used: number };

export const WRONG_CHECK_BYTE = 0x88;

/** Faults wait in the order in which they were injected. */
export class FaultQueue {
  #faults: ActiveFault[] = [];

  add(fault: HartFault): void {
    if (!KINDS.includes(fault.kind))
      throw misuse(`There is no fault "${fault.kind}".`, `Use one of: ${KINDS.join(", ")}.`);
    this.#faults.push({ ...fault, used: 0 });
  }

  clear(): void {
    this.#faults = [];
  }

  take(command: number, deviceId: number): ActiveFault | undefined {
    this.#faults = this.#faults.filter(({ used, times = 1 }) => used < times);
    const fault = this.#faults.find(
      (one) => (one.command ?? command) === command && (one.deviceId ?? deviceId) === deviceId,
    );
    if (fault) fault.used++;
    return fault;
  }
}

/** The first status byte of a fault that keeps the command from running. */
export function refusalCode(fault: ActiveFault | undefined): number | undefined {
  switch (fault?.kind) {
    case "communication_error":
      return fault.code ?? WRONG_CHECK_BYTE;
    case "response_code":
      return fault.code ?? RESPONSE_CODES.device_specific_error;
    case "busy":
      return RESPONSE_CODES.busy;
    case "delayed_response":
      return fault.used === 1 ? RESPONSE_CODES.delayed_response_begun : RESPONSE_CODES.delayed_response_running;
    default:
      return undefined;
  }
}

/** A reply's bytes as a fault leaves them. */
export function spoiled(bytes: Buffer, fault: HartFault | undefined): Buffer {
  switch (fault?.kind) {
    case "lost_reply":
      return Buffer.alloc(0);
    case "bad_check":
      return Buffer.from(bytes.with(-1, (bytes.at(-1) ?? 0) ^ 0x55));
    case "truncated":
      return bytes.subarray(0, -2);
    case "noise":
      return Buffer.concat([Buffer.from([0x00, 0xff, 0x86, 0x7f]), bytes, Buffer.from([0x00, 0x00])]);
    default:
      return bytes;
  }
}
