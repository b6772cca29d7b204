import { isJiglineError, messageOf, systemCodeOf } from "../../core/errors/error.ts";
import type { Fault } from "./protocol.ts";

/** An exception from another process. Its `name` is the original's class name. */
export class FaultError extends Error {
  declare readonly fault: Fault;
  declare readonly code?: string;

  constructor(fault: Fault) {
    super(fault.message);
    Object.defineProperties(this, {
      name: { value: fault.types[0] ?? "Error", writable: true, configurable: true },
      fault: { value: fault },
    });
    if (fault.code !== undefined) this.code = fault.code;
  }
}

/** A fault that has no stack, such as a process's death. */
export function plainFault(type: string, message: string): Fault {
  return { types: [type], message, trace: `${type}: ${message}` };
}

/** An error of the engine's own, as the phase that caused it should see it. */
export function engineFault(error: unknown): Fault {
  if (error instanceof FaultError) return error.fault;
  const cure = isJiglineError(error) && error.suggestion ? ` ${error.suggestion}` : "";
  const fault = plainFault(error instanceof Error ? error.name : "Error", messageOf(error) + cure);
  return { ...fault, code: systemCodeOf(error) };
}

/** `ValueError: no reply` */
export function faultSummary({ types: [type = "Error"], message }: Fault): string {
  return message ? `${type}: ${message}` : type;
}
