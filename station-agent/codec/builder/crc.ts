import { definitionError } from "../wire/fault.ts";
import { requireWhole } from "../wire/node.ts";

/** A CRC in the terms that data sheets and catalogues use. */
export interface CrcModel {
  width: 8 | 16 | 24 | 32;
  /** Unreflected and without its top bit: 0x1021, not 0x8408. */
  polynomial: number;
  /** Default 0. */
  initial?: number;
  reflectInput?: boolean;
  reflectOutput?: boolean;
  /** Default 0. */
  finalXor?: number;
}

const REFLECTED = { reflectInput: true, reflectOutput: true };

export const CRC_MODELS = {
  "crc-8": { width: 8, polynomial: 0x07 },
  "crc-8/maxim": { width: 8, polynomial: 0x31, ...REFLECTED },
  "crc-16/arc": { width: 16, polynomial: 0x8005, ...REFLECTED },
  "crc-16/modbus": { width: 16, polynomial: 0x8005, initial: 0xffff, ...REFLECTED },
  "crc-16/ccitt-false": { width: 16, polynomial: 0x1021, initial: 0xffff },
  "crc-16/xmodem": { width: 16, polynomial: 0x1021 },
  "crc-16/kermit": { width: 16, polynomial: 0x1021, ...REFLECTED },
  "crc-16/x-25": { width: 16, polynomial: 0x1021, initial: 0xffff, finalXor: 0xffff, ...REFLECTED },
  "crc-32": { width: 32, polynomial: 0x04c11db7, initial: 0xffffffff, finalXor: 0xffffffff, ...REFLECTED },
  "crc-32c": { width: 32, polynomial: 0x1edc6f41, initial: 0xffffffff, finalXor: 0xffffffff, ...REFLECTED },
  "crc-32/mpeg-2": { width: 32, polynomial: 0x04c11db7, initial: 0xffffffff },
} as const satisfies Record<string, CrcModel>;

export type CrcName = keyof typeof CRC_MODELS;

export function crcModel(model: CrcName | CrcModel): CrcModel {
  if (typeof model !== "string") return model;
  if (Object.hasOwn(CRC_MODELS, model)) return CRC_MODELS[model];
  throw definitionError(
    `There is no CRC "${model}".`,
    `Give its parameters, or use ${Object.keys(CRC_MODELS).join(", ")}.`,
  );
}

function reflected(value: number, bits: number): number {
  let result = 0;
  for (let bit = 0; bit < bits; bit++) result = (result << 1) | ((value >>> bit) & 1);
  return result >>> 0;
}

const REFLECTED_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => reflected(byte, 8));

/** The function that computes this CRC. */
export function crcFunction(model: CrcName | CrcModel): (bytes: Uint8Array) => number {
  const { width, polynomial, initial = 0, reflectInput, reflectOutput, finalXor = 0 } = crcModel(model);
  if (![8, 16, 24, 32].includes(width)) throw definitionError(`A CRC has 8, 16, 24 or 32 bits, not ${width}.`);
  for (const [name, value] of Object.entries({ polynomial, initial, finalXor })) {
    requireWhole(`A CRC's ${name}`, value, 0, 2 ** width - 1);
  }
  // The register sits at the top of 32 bits, so that one loop serves every width.
  const spare = 32 - width;
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let register = byte << 24;
    for (let bit = 0; bit < 8; bit++) register = register < 0 ? (register << 1) ^ (polynomial << spare) : register << 1;
    return register;
  });
  return (bytes) => {
    let register = initial << spare;
    for (const byte of bytes) {
      const incoming = reflectInput ? (REFLECTED_BYTES[byte] as number) : byte;
      register = (register << 8) ^ (table[(register >>> 24) ^ incoming] as number);
    }
    const remainder = register >>> spare;
    return ((reflectOutput ? reflected(remainder, width) : remainder) ^ finalXor) >>> 0;
  };
}
