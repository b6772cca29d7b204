import { plural } from "../../../core/display/plural.ts";
import { Fault, invalidBytes, invalidValue, quote } from "./fault.ts";
import { type Node, requireWhole, type Scope, wholeBytes } from "./node.ts";
import { type Reader, tooManyBytes } from "./reader.ts";
import type { Lookup } from "./reference.ts";
import type { Writer } from "./writer.ts";

export type Unit = "byte" | "item";

/** Where a string, array or region gets its length. */
export interface Length {
  fixed?: number;
  /** True where the length is written just before the content. */
  prefixed?: boolean;
  /** True where the content runs to the end. `read` then gives the bytes that are left. */
  open?: boolean;
  read(input: Reader, scope: Scope | undefined): number;
  /** Writes the length, or checks it against the one that is already settled. */
  write(output: Writer, length: number, unit: Unit, scope: Scope | undefined): void;
}

function asLength(value: unknown): number {
  const length = typeof value === "bigint" ? Number(value) : value;
  if (typeof length === "number" && Number.isInteger(length) && length >= 0) return length;
  throw invalidBytes(`its length is ${quote(value)}, which is no whole number from 0 up`);
}

export function fixedLength(fixed: number): Length {
  requireWhole("A length", fixed, 0);
  return {
    fixed,
    read: () => fixed,
    write(_output, length, unit) {
      if (length !== fixed) throw invalidValue(`expected ${plural(fixed, unit)}, got ${length}`);
    },
  };
}

export function prefixedLength(prefix: Node): Length {
  const { read, write } = wholeBytes(prefix);
  return {
    prefixed: true,
    read: (input, scope) => asLength(read(input, scope)),
    write(output, length, unit, scope) {
      try {
        write(output, length, scope);
      } catch (error) {
        if (!(error instanceof Fault) || error.code !== "invalid_value") throw error;
        throw invalidValue(`${plural(length, unit)} do not fit its length prefix: ${error.reason}`);
      }
    },
  };
}

/** `source` names the field or rule that `lookup` reads. */
export function lookedUpLength(lookup: Lookup, source: string): Length {
  return {
    read(_input, scope) {
      const length = lookup(scope);
      if (length === undefined) throw new Fault("invalid_protocol", `its length is ${source}, which has no value here`);
      return asLength(length);
    },
    write(output, length, unit, scope) {
      if (output.measuring) return;
      const settled = lookup(scope);
      if (settled === length || settled === BigInt(length)) return;
      throw invalidValue(`it has ${plural(length, unit)}, but ${source} is ${quote(settled)}`);
    },
  };
}

export const OPEN_LENGTH: Length = { open: true, read: (input) => input.remaining(), write() {} };

/** A length in bytes. The cap comes before the wait for them, so that a stream never buffers for a wild length. */
export function readByteLength(length: Length, input: Reader, scope: Scope | undefined): number {
  const count = length.read(input, scope);
  if (count > input.limits.maxBytes) throw tooManyBytes(input.limits, count);
  return count;
}
