import { type AnyCodec, Codec, type Infer } from "../codec.ts";
import { definitionError, expected, Fault } from "../wire/fault.ts";
import { enumNode, flagsNode, mappedNode } from "../wire/mapped.ts";
import type { Node } from "../wire/node.ts";

type Names = Record<string, number>;

/** Names for the values of an integer or bit field. With `open`, a value with no name passes as its number. */
export function enumeration<N extends Names>(raw: AnyCodec, names: N): Codec<keyof N & string>;
export function enumeration<N extends Names>(
  raw: AnyCodec,
  names: N,
  options: { open: true },
): Codec<(keyof N & string) | number>;
export function enumeration(raw: AnyCodec, names: Names, { open = false } = {}): AnyCodec {
  const entries = Object.entries(names).map(([name, value]) => {
    if (!Number.isSafeInteger(value)) throw definitionError(`The enum name "${name}" stands for no whole number.`);
    return { name, raw: value, meanings: [value, BigInt(value)] };
  });
  return new Codec(enumNode(raw.node, entries, open));
}

/** Named masks of an integer. `_value` is the whole integer; a flag that is given overrides it. */
export function flags<Raw extends AnyCodec, Name extends string>(raw: Raw, masks: Record<Name, number | bigint>) {
  type Flags = Record<Name, boolean> & { _value: Infer<Raw> };
  const entries = Object.entries<number | bigint>(masks).map(([name, mask]) => [name, BigInt(mask)] as const);
  return new Codec<Flags, Partial<Flags>>(flagsNode(raw.node, new Map(entries)));
}

export interface Scale {
  /** The value of one count. */
  factor: number;
  /** The value of zero counts. Default 0. */
  offset?: number;
  /** Shown in dumps. */
  unit?: string;
  /** Encode a value between two counts as the nearer one. By default it is refused. */
  round?: boolean;
}

/** The part of a count that is put down to floating-point error. */
const COUNT_TOLERANCE = 1e-6;

/** An integer that stands for `counts × factor + offset`. */
export function scaled(raw: Codec<number>, { factor, offset = 0, unit, round = false }: Scale): Codec<number> {
  if (!Number.isFinite(factor) || factor === 0 || !Number.isFinite(offset)) {
    throw definitionError("A scale needs a finite factor other than zero, and a finite offset.");
  }
  const node = mappedNode(raw.node, {
    label: `${raw.node.label} × ${factor}`,
    decode: (counts) => withoutFloatError((counts as number) * factor, offset),
    encode(value) {
      if (typeof value !== "number" || !Number.isFinite(value)) throw expected("a finite number", value);
      const exact = (value - offset) / factor;
      const counts = Math.round(exact);
      const tolerance = Math.max(COUNT_TOLERANCE, ((Math.abs(value) + Math.abs(offset)) * 1e-14) / Math.abs(factor));
      if (!round && Math.abs(exact - counts) > tolerance) throw expected(`a value in steps of ${factor}`, value);
      return counts;
    },
    show: (value) => (unit ? `${value} ${unit}` : String(value)),
  });
  return new Codec({ ...node, write: namingTheValue(node) });
}

/** 3 × 0.1 must be 0.3, and 401 × 0.1 − 40 must be 0.1, or a reading that is on its limit would be judged beyond it. */
function withoutFloatError(product: number, offset: number): number {
  const magnitude = Math.max(Math.abs(product), Math.abs(offset));
  const decimals = 14 - Math.floor(Math.log10(magnitude));
  return decimals >= 0 && decimals <= 100 ? Number((product + offset).toFixed(decimals)) + 0 : product + offset;
}

/** The range that the raw integer reports is in counts, which the caller never saw. */
function namingTheValue({ write }: Node): Node["write"] {
  return (output, value, scope) => {
    try {
      return write(output, value, scope);
    } catch (error) {
      if (!(error instanceof Fault) || !Number.isFinite(value)) throw error;
      throw new Fault(error.code, `${value} does not fit its scale: ${error.reason}`);
    }
  };
}
