import { expected } from "./fault.ts";
import { shortestFloat32 } from "./float32.ts";
import { type Endian, get32be, get32le } from "./integers.ts";
import type { Node } from "./node.ts";
import type { Writer } from "./writer.ts";

/** Turns integers into floats. A view of each message would cost more than decoding it. */
const scratch = new DataView(new ArrayBuffer(8));

function nonFiniteByName(value: unknown, output: Writer): number {
  if (output.json && (value === "NaN" || value === "Infinity" || value === "-Infinity")) return Number(value);
  throw expected("a number", value);
}

/** From here on, a number is rounded to infinity as a 32-bit float. */
const FLOAT32_OVERFLOW = 2 ** 128 - 2 ** 103;

function requireInfinite(value: number): void {
  if (Number.isFinite(value)) throw expected("a number within ±3.4028235e38, the range of a 32-bit float", value);
}

export function float32Node(endian: Endian): Node {
  const little = endian === "little";
  const get = little ? get32le : get32be;
  return {
    label: little ? "f32le" : "f32be",
    size: 4,
    read(input) {
      scratch.setInt32(0, get(input.bytes, input.take(4)));
      return scratch.getFloat32(0);
    },
    write(output, value) {
      const number = typeof value === "number" ? value : nonFiniteByName(value, output);
      if (Math.abs(number) >= FLOAT32_OVERFLOW) requireInfinite(number);
      const at = output.take(4);
      output.view.setFloat32(at, number, little);
    },
    show: (value) => String(shortestFloat32(value as number)),
  };
}

export function float64Node(endian: Endian): Node {
  const little = endian === "little";
  const get = little ? get32le : get32be;
  const high = little ? 4 : 0;
  const low = 4 - high;
  return {
    label: little ? "f64le" : "f64be",
    size: 8,
    read(input) {
      const at = input.take(8);
      scratch.setInt32(0, get(input.bytes, at + high));
      scratch.setInt32(4, get(input.bytes, at + low));
      return scratch.getFloat64(0);
    },
    write(output, value) {
      const at = output.take(8);
      output.view.setFloat64(at, typeof value === "number" ? value : nonFiniteByName(value, output), little);
    },
  };
}
