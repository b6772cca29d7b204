import { invalidBytes } from "./fault.ts";
import { bigRangeOf, checkedBigInteger, checkedInteger, type Endian, rangeOf } from "./integers.ts";
import type { Node } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

export interface VarintForm {
  /** The width of the value on the wire, after any zigzag. */
  bits: number;
  zigzag: boolean;
  endian: Endian;
}

const MORE = 0x80;
/** Some encoders pad with empty groups. Ten bytes is what the longest 64-bit value takes. */
const LONGEST_PADDED = 10;

const tooWide = (bits: number) => invalidBytes(`the varint holds more than ${bits} bits`);
const labelOf = ({ zigzag, endian }: VarintForm) => `${zigzag ? "zigzag" : "varint"}${endian === "big" ? " be" : ""}`;

/** Steps over one varint and returns the offset of its first byte. */
function takeGroups(input: Reader, bits: number): number {
  const start = input.position;
  const longest = Math.max(LONGEST_PADDED, Math.ceil(bits / 7));
  while ((input.bytes[input.take(1)] as number) >= MORE) {
    if (input.position - start >= longest) throw tooWide(bits);
  }
  return start;
}

/** Flags the groups written since `start`, lowest first, and puts them in the order of the wire. */
function finishGroups(output: Writer, start: number, endian: Endian): void {
  const { bytes, position } = output;
  if (endian === "big") bytes.subarray(start, position).reverse();
  for (let at = start; at < position - 1; at++) bytes[at] = (bytes[at] as number) | MORE;
}

/** Up to 53 bits, as a `number`. */
export function varintNode(form: VarintForm): Node {
  const { bits, zigzag, endian } = form;
  const { min, max } = rangeOf(bits, zigzag);
  const largest = 2 ** bits - 1;
  return {
    label: labelOf(form),
    read(input) {
      const start = takeGroups(input, bits);
      const last = input.position - 1;
      let raw = 0;
      for (let n = 0; n <= last - start; n++) {
        raw = raw * MORE + ((input.bytes[endian === "big" ? start + n : last - n] as number) & 0x7f);
      }
      if (raw > largest) throw tooWide(bits);
      if (!zigzag) return raw;
      return raw % 2 === 0 ? raw / 2 : -(raw + 1) / 2;
    },
    write(output, value) {
      const checked = checkedInteger(value, min, max);
      const start = output.position;
      let rest = zigzag ? (checked < 0 ? -2 * checked - 1 : 2 * checked) : checked;
      for (; rest >= MORE; rest = Math.floor(rest / MORE)) output.byte(rest % MORE);
      output.byte(rest);
      finishGroups(output, start, endian);
    },
  };
}

export function bigVarintNode(form: VarintForm): Node {
  const { bits, zigzag, endian } = form;
  const range = bigRangeOf(bits, zigzag);
  return {
    label: labelOf(form),
    read(input) {
      const groups = [...input.bytes.subarray(takeGroups(input, bits), input.position)];
      if (endian === "little") groups.reverse();
      const raw = groups.reduce((sum, group) => (sum << 7n) | BigInt(group & 0x7f), 0n);
      if (raw >> BigInt(bits) !== 0n) throw tooWide(bits);
      return zigzag ? (raw >> 1n) ^ -(raw & 1n) : raw;
    },
    write(output, value) {
      const checked = checkedBigInteger(value, range, output);
      const start = output.position;
      let rest = zigzag ? (checked < 0n ? -2n * checked - 1n : 2n * checked) : checked;
      for (; rest >= MORE; rest >>= 7n) output.byte(Number(rest & 0x7fn));
      output.byte(Number(rest));
      finishGroups(output, start, endian);
      return checked;
    },
  };
}
