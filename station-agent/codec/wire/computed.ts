import { expected, Fault, invalidBytes, invalidValue, quote, within } from "./fault.ts";
import { type Node, type Scope, wholeBytes } from "./node.ts";
import { reference } from "./reference.ts";
import type { Writer } from "./writer.ts";

/** A value for a length, count or checksum that is sent although it is not the right one. */
export class Forced {
  readonly replace: (right: number) => number;

  constructor(replace: (right: number) => number) {
    this.replace = replace;
  }
}

/** Sends this in place of the computed length, count or checksum. */
export const forced = (value: number): Forced => new Forced(() => value);

/** Sends the computed length, count or checksum with its lowest bit flipped, so that it is surely wrong. */
export const wrong: Forced = new Forced((right) => (right % 2 === 0 ? right + 1 : right - 1));

/** A field that encoding works out. A value that is given as well must be the same. */
function computedNode(raw: Node, compute: (output: Writer, scope: Scope | undefined) => number): Node {
  const node: Node = {
    ...raw,
    computed: true,
    write(output, given, scope) {
      output.survey?.found(node);
      const right = compute(output, scope);
      const settled = given === undefined || given instanceof Forced || output.measuring;
      if (!settled && given !== right && String(given) !== String(right)) {
        throw invalidValue(`it is given as ${quote(given)} but must be ${right}; leave it out to have it computed`);
      }
      raw.write(output, given instanceof Forced ? given.replace(right) : right, scope);
      return given === right ? undefined : right;
    },
  };
  return node;
}

/** The number of items in an array, or of bytes in a buffer or string. */
export function countNode(raw: Node, path: string): Node {
  const lookup = reference(path);
  return computedNode(raw, (output, scope) => {
    const counted = lookup(scope);
    if (Array.isArray(counted) || counted instanceof Uint8Array) return counted.length;
    // Only its type knows how many bytes a string takes: that depends on the encoding, and it may be hex.
    if (counted !== undefined && scope?.declared.has(path)) return measure(output, scope, path);
    if (typeof counted === "string") return Buffer.byteLength(counted);
    throw expected(`"${path}" to be an array, bytes or a string, so as to count it`, counted);
  });
}

/** The bytes that a later field takes, plus `adjust`. */
export function byteLengthNode(raw: Node, field: string, adjust: number): Node {
  const node = computedNode(wholeBytes(raw), (output, scope) => {
    // While an outer field is being measured, only this one's size matters. Measuring again would double each level.
    if (output.measuring && raw.size !== undefined) return 0;
    return measure(output, scope, field) + adjust;
  });
  return { ...node, measures: { field, adjust } };
}

function measure(output: Writer, scope: Scope | undefined, field: string): number {
  const node = scope?.declared.get(field);
  if (!scope || !node) throw new Fault("invalid_protocol", `it measures "${field}", which is not in its record`);
  const { position, measuring, closedAt, survey, bit, lowBitFirst } = output;
  Object.assign(output, { measuring: true, closedAt: -1, survey: undefined });
  try {
    node.write(output, scope.value[field], scope);
    return output.position - position;
  } catch (error) {
    const fault = within(field, error, "invalid_value");
    fault.metAhead = true;
    throw fault;
  } finally {
    Object.assign(output, { position, measuring, closedAt, survey, bit, lowBitFirst });
  }
}

export interface Checksum {
  label: string;
  compute(bytes: Buffer): number;
  /** The earlier field at which the range begins. Default: the start of the record. */
  from: string | undefined;
  verify: boolean;
}

/** Covers the bytes of its record that come before it. */
export function checksumNode(raw: Node, { label, compute, from, verify }: Checksum): Node {
  const show = (value: unknown): string => inRadix(value, 16, (raw.size ?? 1) * 8);
  function over({ bytes, position }: { bytes: Buffer; position: number }, scope: Scope | undefined): number {
    const start = from === undefined ? scope?.start : scope?.marks?.get(from);
    if (start === undefined) throw new Fault("invalid_protocol", "a checksum must be a field of a record");
    return compute(bytes.subarray(start, position));
  }
  return {
    ...computedNode(wholeBytes(raw), over),
    label,
    show,
    coversFrom: from,
    read(input, scope) {
      if (raw.size !== undefined) input.need(raw.size);
      const right = verify ? over(input, scope) : undefined;
      const found = raw.read(input, scope);
      if (!verify || found === right) return found;
      throw invalidBytes(`wrong checksum: expected ${show(right)} but found ${show(found)}`);
    },
  };
}

export function inRadix(value: unknown, radix: 2 | 16, bits: number): string {
  if (typeof value !== "bigint" && !Number.isInteger(value)) return quote(value);
  const whole = BigInt(value as number | bigint);
  const digits = (whole < 0n ? -whole : whole).toString(radix).padStart(Math.ceil(bits / Math.log2(radix)), "0");
  return `${whole < 0n ? "-" : ""}${radix === 16 ? "0x" : "0b"}${digits}`;
}
