import { messageOf } from "../../../core/errors/error.ts";
import type { RegisterSettings } from "../../../core/format/schema/driver-schema.ts";
import { scaled } from "../../codec/builder/meanings.ts";
import { f32be, f64be, i16be, i32be, u16be, u32be } from "../../codec/builder/numbers.ts";
import type { Codec } from "../../codec/codec.ts";
import { shortestFloat32 } from "../../codec/wire/float32.ts";
import { misuse } from "../device-error.ts";

const RAW_TYPES = { u16: u16be, i16: i16be, u32: u32be, i32: i32be, f32: f32be, f64: f64be };

function valueCodec({ type, scale, offset }: RegisterSettings): Codec<number> {
  const raw = RAW_TYPES[type];
  if (type !== "f32" && type !== "f64") return scaled(raw, { factor: scale, offset });
  return raw.map<number>({
    decode: (value) => (type === "f32" ? shortestFloat32(value) : value) * scale + offset,
    encode: (value) => (value - offset) / scale,
  });
}

/** A named value, and how it lies in 16-bit registers. */
export class Register {
  readonly wordCount: number;
  readonly #codec: Codec<number>;
  readonly #isLowWordFirst: boolean;

  constructor(
    readonly name: string,
    readonly settings: RegisterSettings,
    wordOrder: "big" | "little",
  ) {
    this.#codec = valueCodec(settings);
    this.#isLowWordFirst = (settings.word_order ?? wordOrder) === "little";
    this.wordCount = (RAW_TYPES[settings.type].size ?? 2) / 2;
  }

  decode(words: readonly number[]): number {
    return this.#codec.parse(Buffer.concat(this.#inOrder(words).map((word) => u16be.encode(word))));
  }

  encode(value: unknown): number[] {
    const bytes = this.#bytesOf(value);
    return this.#inOrder(Array.from({ length: this.wordCount }, (_, index) => bytes.readUInt16BE(index * 2)));
  }

  #bytesOf(value: unknown): Buffer {
    const refusal = (why: string) => misuse(`The register "${this.name}" cannot hold ${String(value)}. ${why}`);
    if (typeof value !== "number" || !Number.isFinite(value)) throw refusal("It takes a finite number.");
    try {
      return this.#codec.encode(value);
    } catch (error) {
      throw refusal(messageOf(error));
    }
  }

  #inOrder(words: readonly number[]): number[] {
    return this.#isLowWordFirst ? words.toReversed() : [...words];
  }
}
