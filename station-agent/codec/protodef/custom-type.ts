import { systemCodeOf } from "../../../core/errors/error.ts";
import { isMap } from "../../../core/format/json.ts";
import { CodecError, needsMoreBytes } from "../wire/codec-error.ts";
import { asFault, Fault, type FaultCode, invalidBytes, invalidValue, quote } from "../wire/fault.ts";
import { ANONYMOUS, type Fields, type Node, type Scope } from "../wire/node.ts";
import { type Reader, tooManyBytes } from "../wire/reader.ts";
import type { TypeDefinition } from "./definitions.ts";

export interface ReadResult<Value = unknown> {
  value: Value;
  size: number;
}

/** What a custom type's functions get as `this`. */
export interface TypeHost {
  read(buffer: Buffer, cursor: number, type: TypeDefinition, context?: Fields): ReadResult;
  write(value: unknown, buffer: Buffer, offset: number, type: TypeDefinition, context?: Fields): number;
  sizeOf(value: unknown, type: TypeDefinition, context?: Fields): number;
}

/** Written as methods, so that a custom type may narrow `value` and `typeArgs`. */
interface Signatures {
  read(this: TypeHost, buffer: Buffer, offset: number, typeArgs?: unknown, context?: Fields): ReadResult;
  write(this: TypeHost, value: unknown, buffer: Buffer, offset: number, typeArgs?: unknown, context?: Fields): number;
  sizeOf(this: TypeHost, value: unknown, typeArgs?: unknown, context?: Fields): number;
}

/** The schema is a JSON Schema for a use of the type. */
export type TypeFunctions = readonly [
  read: Signatures["read"],
  write: Signatures["write"],
  sizeOf: Signatures["sizeOf"] | number,
  schema?: object,
];

export function isTypeFunctions(definition: unknown): definition is TypeFunctions {
  return Array.isArray(definition) && typeof definition[0] === "function";
}

/** ProtoDef's form of a scope: the fields, with the enclosing ones under `..`. */
function contextOf(scope: Scope | undefined): Fields {
  return scope ? { ...scope.value, "..": scope.up && contextOf(scope.up) } : {};
}

export function scopeOf(context: unknown): Scope | undefined {
  if (!isMap(context) || Object.keys(context).length === 0) return undefined;
  return {
    value: context,
    up: scopeOf(context[".."]),
    start: 0,
    declared: new Map([[ANONYMOUS, undefined]]),
    marks: undefined,
  };
}

/** A custom type may call back into the protocol, whose errors then continue this field's path. */
function faultOf(error: unknown, code: FaultCode): Fault {
  const fault = error instanceof CodecError ? new Fault(error.code as FaultCode, error.reason) : asFault(error, code);
  const field = isMap(error) ? error.field : undefined;
  if (field !== undefined && field !== "") fault.path.push(...String(field).split("."));
  return fault;
}

function ranOffTheEnd(error: unknown): boolean {
  const code = systemCodeOf(error);
  return needsMoreBytes(error) || code === "ERR_BUFFER_OUT_OF_BOUNDS" || code === "ERR_OUT_OF_RANGE";
}

const isSize = (size: unknown): size is number => Number.isInteger(size) && (size as number) >= 0;

export function customNode(
  label: string,
  [read, write, sizeOf]: TypeFunctions,
  typeArgs: unknown,
  host: TypeHost,
): Node {
  function callRead(input: Reader, scope: Scope | undefined): ReadResult {
    try {
      return read.call(host, input.bytes.subarray(0, input.end), input.position, typeArgs, contextOf(scope));
    } catch (error) {
      if (!ranOffTheEnd(error)) throw faultOf(error, "invalid_bytes");
      throw input.shortOf(input.end - input.position + ((error instanceof CodecError && error.needed) || 1));
    }
  }
  return {
    label,
    read(input, scope) {
      if (typeof sizeOf === "number") input.need(sizeOf);
      const { value, size } = callRead(input, scope);
      if (!isSize(size)) throw invalidBytes(`the type "${label}" read ${quote(size)} bytes`);
      input.take(size);
      return value;
    },
    write(output, value, scope) {
      try {
        const context = contextOf(scope);
        const size = typeof sizeOf === "number" ? sizeOf : sizeOf.call(host, value, typeArgs, context);
        if (!isSize(size)) throw invalidValue(`the type "${label}" gave a size of ${quote(size)}`);
        if (value === undefined && size > 0 && typeof sizeOf === "number") throw invalidValue("the value is missing");
        if (size > output.limits.maxBytes) throw tooManyBytes(output.limits, size);
        output.fill(0, size);
        const start = output.position - size;
        const end = write.call(host, value, output.bytes.subarray(0, output.position), start, typeArgs, context);
        if (end !== output.position)
          throw invalidValue(`the type "${label}" promised ${size} bytes, and wrote ${end - start}`);
      } catch (error) {
        throw faultOf(error, "invalid_value");
      }
    },
  };
}
