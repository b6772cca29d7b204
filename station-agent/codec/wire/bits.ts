import { bigRangeOf, checkedBigInteger, checkedInteger, type Endian, rangeOf } from "./integers.ts";
import type { Node } from "./node.ts";
import type { Reader } from "./reader.ts";
import type { Writer } from "./writer.ts";

// Arithmetic instead of shifts throughout, since JavaScript's bit operators stop at 32 bits.
const POWERS_OF_TWO = Array.from({ length: 54 }, (_, exponent) => 2 ** exponent);
const power = (exponent: number): number => POWERS_OF_TWO[exponent] as number;

function readBits(input: Reader, width: number): number {
  const { bytes, lowBitFirst } = input;
  let value = 0;
  for (let done = 0; done < width; ) {
    const used = input.bit & 7;
    const count = Math.min(8 - used, width - done);
    const byte = bytes[(input.bit - used) / 8] as number;
    const part = (byte >> (lowBitFirst ? used : 8 - used - count)) & ((1 << count) - 1);
    value = lowBitFirst ? value + part * power(done) : value * (1 << count) + part;
    input.bit += count;
    done += count;
  }
  return value;
}

function writeBits(output: Writer, width: number, value: number): void {
  const { bytes, lowBitFirst } = output;
  for (let done = 0; done < width; ) {
    const used = output.bit & 7;
    const count = Math.min(8 - used, width - done);
    const shift = lowBitFirst ? done : width - done - count;
    const part = (width <= 32 ? value >>> shift : Math.floor(value / power(shift))) & ((1 << count) - 1);
    const at = (output.bit - used) / 8;
    bytes[at] = (bytes[at] as number) | (part << (lowBitFirst ? used : 8 - used - count));
    output.bit += count;
    done += count;
  }
}

/** Up to 53 bits, as a `number`. */
export function bitFieldNode(bits: number, signed: boolean): Node {
  const { min, max } = rangeOf(bits, signed);
  return {
    label: `${signed ? "i" : "u"}${bits}`,
    bits,
    read(input) {
      const raw = readBits(input, bits);
      return raw > max ? raw - power(bits) : raw;
    },
    write(output, value) {
      const checked = checkedInteger(value, min, max);
      writeBits(output, bits, checked < 0 ? checked + power(bits) : checked);
    },
  };
}

export function bigBitFieldNode(bits: number, signed: boolean): Node {
  const range = bigRangeOf(bits, signed);
  const placeOf = (index: number, lowBitFirst: boolean): bigint => BigInt(lowBitFirst ? index : bits - 1 - index);
  return {
    label: `${signed ? "i" : "u"}${bits}`,
    bits,
    read(input) {
      let raw = 0n;
      for (let index = 0; index < bits; index++) raw |= BigInt(readBits(input, 1)) << placeOf(index, input.lowBitFirst);
      return signed ? BigInt.asIntN(bits, raw) : raw;
    },
    write(output, value) {
      const checked = checkedBigInteger(value, range, output);
      for (let index = 0; index < bits; index++) {
        writeBits(output, 1, Number((checked >> placeOf(index, output.lowBitFirst)) & 1n));
      }
      return checked;
    },
  };
}

/** Gives `bits` bits of content their whole bytes. Spare bits are written as zero and ignored when read. */
export function packedNode(content: Node, bits: number, endian: Endian): Node {
  const size = Math.ceil(bits / 8);
  const { read, write } = content;
  return {
    label: content.label,
    show: content.show,
    size,
    read(input, scope) {
      input.bit = input.take(size) * 8;
      input.lowBitFirst = endian === "little";
      return read(input, scope);
    },
    write(output, value, scope) {
      const start = output.take(size);
      for (let at = start; at < start + size; at++) output.bytes[at] = 0;
      output.bit = start * 8;
      output.lowBitFirst = endian === "little";
      return write(output, value, scope);
    },
  };
}
