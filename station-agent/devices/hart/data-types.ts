import { f32be } from "../../codec/builder/numbers.ts";
import { bytes, string } from "../../codec/builder/sequences.ts";
import type { Codec } from "../../codec/codec.ts";
import { shortestFloat32 } from "../../codec/wire/float32.ts";

/** HART's "no value" is a signalling NaN, which JavaScript cannot hold. */
const NO_VALUE = Buffer.from("7fa00000", "hex");
const FIRST_YEAR = 1900;

export const hartFloat: Codec<number> = bytes(4).map<number>({
  label: "f32",
  decode: (raw) => shortestFloat32(raw.readFloatBE()),
  encode: (value) => (Number.isNaN(value) ? NO_VALUE : f32be.encode(value)),
});

/** For a value that a device will act on. A meter's overload must not be trimmed into a transmitter. */
export const finiteFloat: Codec<number> = hartFloat.map<number>({
  decode: (value) => value,
  encode(value) {
    if (!Number.isFinite(value)) throw new Error(`expected a finite number, got ${String(value)}`);
    return value;
  },
});

function pack(text: string, characters: number): Buffer {
  if (typeof text !== "string" || text.length > characters)
    throw new Error(`expected text of up to ${characters} characters`);
  const stray = text.match(/[^ -_]/u)?.[0];
  if (stray) throw new Error(`packed ASCII has no ${JSON.stringify(stray)}, only upper case, digits and some signs`);
  const packed = Buffer.alloc((characters / 4) * 3);
  const codes = Buffer.from(text.padEnd(characters));
  for (let group = 0; group < characters / 4; group++) {
    const bits = codes.subarray(group * 4, group * 4 + 4).reduce((sum, code) => (sum << 6) | (code & 0x3f), 0);
    packed.writeUIntBE(bits, group * 3, 3);
  }
  return packed;
}

function unpack(packed: Buffer): string {
  const codes = Array.from({ length: (packed.length / 3) * 4 }, (_, index) => {
    const code = (packed.readUIntBE((index >> 2) * 3, 3) >> (18 - 6 * (index & 3))) & 0x3f;
    return code < 0x20 ? code + 0x40 : code;
  });
  return String.fromCharCode(...codes).trimEnd();
}

/** Four characters in three bytes, so `characters` is a multiple of four. The padding of spaces is taken off. */
export function packedAscii(characters: number): Codec<string> {
  return bytes((characters / 4) * 3).map({
    label: "packed ASCII",
    decode: unpack,
    encode: (text: string) => pack(text, characters),
  });
}

export const longTag: Codec<string> = string(32, { encoding: "latin1", pad: "\0" });

function dateText([day = 0, month = 0, year = 0]: Iterable<number>): string | null {
  const date = new Date(Date.UTC(FIRST_YEAR + year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.toISOString().slice(0, 10) : null;
}

/** `2020-11-12`, or null where the bytes are no date, as the zeros of a new device are not. */
export const hartDate: Codec<string | null> = bytes(3).map<string | null>({
  label: "date",
  decode: dateText,
  encode(text) {
    if (text === null) return [0, 0, 0];
    const [year = 0, month = 0, day = 0] = String(text).split("-").map(Number);
    const raw = Buffer.from([day, month, year - FIRST_YEAR]);
    if (dateText(raw) !== text) throw new Error(`expected a date from 1900-01-01 to 2155-12-31, got ${String(text)}`);
    return raw;
  },
});
