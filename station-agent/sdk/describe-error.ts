import { inspect } from "node:util";
import { isJiglineError, systemCodeOf } from "../../core/errors/error.ts";
import { FaultError, plainFault } from "../workers/fault.ts";
import type { Fault } from "../workers/protocol.ts";

const MOST_CAUSES = 5;
const FRAME = /^\s+at /;
const NOT_THE_USERS =
  /\bnode:|[\\/]dist[\\/](worker\.cjs|(drivers|devices|codec)\.js|chunks[\\/])|\(<anonymous>\)|\(index \d+\)|procedure\.bundle/;

export function faultOf(error: unknown): Fault {
  if (error instanceof FaultError) return { ...error.fault, trace: [error.fault.trace, ...framesOf(error)].join("\n") };
  if (!(error instanceof Error)) return plainFault("Error", textOf(error));
  const cure = isJiglineError(error) && error.suggestion ? ` ${error.suggestion}` : "";
  return { types: typesOf(error), message: error.message + cure, trace: traceOf(error, 0), code: systemCodeOf(error) };
}

/** An error from outside the function's own chain of calls, with where it came from. */
export function backgroundFault(error: unknown, source: string): Fault {
  const fault = faultOf(error);
  return { ...fault, message: `${source}: ${fault.message}`, trace: `${source}: ${fault.trace}` };
}

/** Text as it is, and any other value as the console would show it. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : inspect(value, { breakLength: Number.POSITIVE_INFINITY });
}

function typesOf(error: Error): string[] {
  const types: string[] = [];
  for (let from = Object.getPrototypeOf(error); from && from !== Object.prototype; from = Object.getPrototypeOf(from)) {
    types.push(from.constructor.name);
  }
  // A name that is merely inherited says less than the class does.
  return [...new Set(types.includes(error.name) ? types : [String(error.name), ...types])];
}

function traceOf(error: Error, depth: number): string {
  const lines = [`${typesOf(error)[0]}: ${error.message}`, ...framesOf(error)];
  if (error.cause instanceof Error && depth < MOST_CAUSES) lines.push(`Caused by ${traceOf(error.cause, depth + 1)}`);
  return lines.join("\n");
}

function framesOf(error: Error): string[] {
  return String(error.stack)
    .split("\n")
    .filter((line) => FRAME.test(line) && !NOT_THE_USERS.test(line));
}
