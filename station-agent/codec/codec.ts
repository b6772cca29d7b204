import type { Readable, Writable } from "node:stream";
import { plural } from "../../core/display/plural.ts";
import { readOne, writeBytes } from "./stream-io.ts";
import { packedNode } from "./wire/bits.ts";
import { CodecError } from "./wire/codec-error.ts";
import { inRadix } from "./wire/computed.ts";
import { formatDump } from "./wire/dump.ts";
import { expected, invalidBytes } from "./wire/fault.ts";
import { mappedNode } from "./wire/mapped.ts";
import { asBuffer, type Inspection, inspectMessage, readMessage, writeMessage } from "./wire/message.ts";
import { DEFAULT_LIMITS, type Limits, limitsOf, type Node } from "./wire/node.ts";
import { Reader } from "./wire/reader.ts";
import { StreamDecoder } from "./wire/stream-decoder.ts";
import { type Variant, type VariantOptions, variantsOf, withTestValues } from "./wire/variants.ts";
import type { TestValues } from "./wire/writer.ts";

export interface Decoded<Value> {
  value: Value;
  /** The bytes that the message took. */
  size: number;
  /** The bytes after it: a view, not a copy. */
  readonly rest: Buffer;
}

/** What any codec is, whatever its values. */
export interface AnyCodec {
  readonly node: Node;
  readonly types?: { value: unknown; input: unknown };
}

/** The value that a codec decodes to. */
export type Infer<C extends AnyCodec> = NonNullable<C["types"]>["value"];
/** The value that a codec encodes. Computed, constant and defaulted fields may be left out of it. */
export type InferInput<C extends AnyCodec> = NonNullable<C["types"]>["input"];

/** A message type, or the type of one field. Codecs are immutable: each modifier returns a new one. */
export class Codec<Value, Input = Value> implements AnyCodec {
  /** For inference alone; it is never set. */
  declare readonly types?: { value: Value; input: Input };
  readonly node: Node;
  private readonly limits: Limits;
  /** A bit type on its own is padded to whole bytes. */
  private readonly root: Node;

  constructor(node: Node, limits: Limits = DEFAULT_LIMITS) {
    this.node = node;
    this.limits = limits;
    this.root = node.bits === undefined ? node : packedNode(node, node.bits, "big");
  }

  /** Bytes, where every value takes the same number. */
  get size(): number | undefined {
    return this.root.size;
  }

  encode(value: Input): Buffer {
    return writeMessage(this.root, value, this.limits);
  }

  /** Takes the value as JSON holds it: bytes as hex, and big or non-finite numbers as strings. */
  encodeJson(value: unknown): Buffer {
    return writeMessage(this.root, value, this.limits, true);
  }

  /** Decodes the message at the start of the bytes, and gives what follows it too. */
  decode(bytes: Uint8Array): Decoded<Value> {
    const input = new Reader(asBuffer(bytes), 0, this.limits);
    const value = readMessage(this.root, input) as Value;
    return { value, size: input.position, rest: input.bytes.subarray(input.position) };
  }

  /** Decodes bytes that are exactly one message. */
  parse(bytes: Uint8Array): Value {
    const input = new Reader(asBuffer(bytes), 0, this.limits);
    const value = readMessage(this.root, input) as Value;
    if (input.position === input.end) return value;
    const fault = invalidBytes(`it is followed by ${plural(input.end - input.position, "more byte")}`);
    throw new CodecError(fault, { offset: input.position, length: input.end });
  }

  /** Resolves with the number of bytes written. */
  async writeTo(value: Input, stream: Writable): Promise<number> {
    const bytes = this.encode(value);
    await writeBytes(stream, bytes);
    return bytes.length;
  }

  /** Reads one message, and leaves what follows it in the stream. */
  readFrom(stream: Readable, { signal }: { signal?: AbortSignal } = {}): Promise<Value> {
    if (this.size === 0) return Promise.resolve(this.parse(Buffer.alloc(0)));
    return readOne(stream, this.decoder(), signal);
  }

  /** For bytes that arrive in pieces. */
  decoder(): StreamDecoder<Value> {
    return new StreamDecoder(() => this.root, this.limits);
  }

  /** The value, and the rows of its dump. */
  inspect(bytes: Uint8Array): Inspection<Value> {
    return inspectMessage(this.root, asBuffer(bytes), this.limits) as Inspection<Value>;
  }

  /** A table of offset, bytes, field and value. `stopAt` is the dotted path of the last field to show. */
  dump(bytes: Uint8Array, { stopAt }: { stopAt?: string } = {}): string {
    const { rows } = this.inspect(bytes);
    const last = rows.findLastIndex(({ field }) => stopAt !== undefined && `${field}.`.startsWith(`${stopAt}.`));
    return formatDump(last < 0 ? rows : rows.slice(0, last + 1));
  }

  /** The messages that come of putting the fields' test values into `base`. */
  variants(base: Input, options: VariantOptions = {}): Generator<Variant<Input>> {
    return variantsOf(this.root, base, this.limits, options) as Generator<Variant<Input>>;
  }

  /** The values that `variants` gives this field. */
  testValues(values: TestValues<Input>): Codec<Value, Input> {
    return new Codec(withTestValues(this.node, values), this.limits);
  }

  /** Shown in dumps as hexadecimal. */
  hex(): Codec<Value, Input> {
    return this.shownIn(16);
  }

  /** Shown in dumps as binary. */
  bin(): Codec<Value, Input> {
    return this.shownIn(2);
  }

  /** Encoded as `fallback` when it is left out. */
  default(fallback: Input): Codec<Value, Input | undefined> {
    const { node } = this;
    const write: Node["write"] = (output, value, scope) =>
      value === undefined ? (node.write(output, fallback, scope) ?? fallback) : node.write(output, value, scope);
    return new Codec({ ...node, write }, this.limits);
  }

  /** A custom type on top of this one. Either function may throw, and its message is given the field's path. */
  map<Mapped>(mapping: { decode(raw: Value): Mapped; encode(value: Mapped): Input; label?: string }): Codec<Mapped> {
    const { label = this.node.label } = mapping;
    const node = mappedNode(this.node, {
      label,
      decode: (raw) => mapping.decode(raw as Value),
      encode(value) {
        if (value === undefined) throw expected(label, value);
        return mapping.encode(value as Mapped);
      },
    });
    return new Codec(node, this.limits);
  }

  /** Limits belong to the codec whose methods are called, not to its fields. */
  withLimits(limits: Partial<Limits>): Codec<Value, Input> {
    return new Codec(this.node, limitsOf(limits, this.limits));
  }

  private shownIn(radix: 2 | 16): Codec<Value, Input> {
    const bits = this.node.bits ?? (this.node.size ?? 1) * 8;
    return new Codec({ ...this.node, show: (value) => inRadix(value, radix, bits) }, this.limits);
  }
}
