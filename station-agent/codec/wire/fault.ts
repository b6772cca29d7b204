import { inspect } from "node:util";
import { JiglineError, messageOf } from "../../../core/errors/error.ts";

export type FaultCode = "incomplete_bytes" | "invalid_bytes" | "invalid_value" | "invalid_protocol" | "too_large";
export type PathStep = string | number;

/**
 * What the engine throws to itself. It is no Error, because a stream meets one for every chunk that ends inside a
 * message, and a stack trace would cost more than the parsing. Callers only ever see a `CodecError`.
 */
export class Fault {
  readonly code: FaultCode;
  readonly reason: string;
  readonly path: PathStep[] = [];
  /** For `incomplete_bytes`: the least length of input with which decoding can get further. */
  neededLength = 0;
  /** Met while a length field measured a later one, so the length field is no part of the path. */
  metAhead = false;
  cause: unknown;

  constructor(code: FaultCode, reason: string) {
    this.code = code;
    this.reason = reason;
  }
}

export const invalidBytes = (reason: string): Fault => new Fault("invalid_bytes", reason);
export const invalidValue = (reason: string): Fault => new Fault("invalid_value", reason);

/** The fault for a value that is not what a field takes. */
export function expected(what: string, value: unknown): Fault {
  if (value === undefined) return invalidValue(`the value is missing; expected ${what}`);
  return invalidValue(`expected ${what}, got ${quote(value)}`);
}

/** Anything that a user's own function throws is a fault of the field that it was called for. */
export function asFault(error: unknown, code: FaultCode): Fault {
  if (error instanceof Fault) return error;
  const fault = new Fault(code, messageOf(error));
  fault.cause = error;
  return fault;
}

/** Adds the step that a fault passes on its way out. Anonymous fields have none. */
export function within(step: PathStep | undefined, error: unknown, code: FaultCode): Fault {
  const fault = asFault(error, code);
  if (step !== undefined && !fault.metAhead) fault.path.unshift(step);
  fault.metAhead = false;
  return fault;
}

export function definitionError(message: string, suggestion?: string): JiglineError {
  return new JiglineError("invalid_protocol", message, { suggestion });
}

export function quote(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  const limits = { depth: 1, maxArrayLength: 8, maxStringLength: 80 };
  return inspect(value, { ...limits, breakLength: Number.POSITIVE_INFINITY });
}
