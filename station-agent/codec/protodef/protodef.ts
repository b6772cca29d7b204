import { plural } from "../../../core/display/plural.ts";
import { JiglineError } from "../../../core/errors/error.ts";
import { isMap } from "../../../core/format/json.ts";
import { type AnyCodec, Codec } from "../codec.ts";
import { definitionError } from "../wire/fault.ts";
import { asBuffer, readMessage, writeMessage } from "../wire/message.ts";
import { type Fields, type Limits, limitsOf, requireWhole } from "../wire/node.ts";
import { Reader } from "../wire/reader.ts";
import { type ReadResult, scopeOf, type TypeFunctions, type TypeHost } from "./custom-type.ts";
import type { Protocol, TypeDefinition } from "./definitions.ts";
import { TypeRegistry } from "./registry.ts";

export interface Packet<Value = unknown> {
  data: Value;
  metadata: { size: number };
  /** The packet's own bytes. */
  buffer: Buffer;
  fullBuffer: Buffer;
}

/** `"native"`, ProtoDef JSON, the functions of a custom type, or a codec from the builder. */
export type TypeSource = TypeFunctions | TypeDefinition | AnyCodec;

/** The types of a ProtoDef protocol, and the means to decode and encode them. */
export class ProtoDef implements TypeHost {
  readonly limits: Limits;
  readonly registry: TypeRegistry = new TypeRegistry(this);
  private readonly validation: boolean;

  /** Without `validation`, a type is checked when it is first used instead of when it is added. Values always are. */
  constructor(validation = true, limits: Partial<Limits> = {}) {
    this.validation = validation;
    this.limits = limitsOf(limits);
  }

  addType(name: string, source: TypeSource, validate = true): void {
    this.registry.define(name, source);
    if (validate && this.validation) this.registry.check(name);
  }

  /** The types may refer to each other in any order. */
  addTypes(types: Record<string, TypeSource>): void {
    this.addAll(Object.entries(types));
  }

  /** Adds the protocol's `types`, then those of each namespace along `path`. An inner type replaces an outer one. */
  addProtocol(protocol: Protocol, path: readonly string[] = []): void {
    this.addAll(typesAlong(protocol, path));
  }

  /** For a switch's `/name` cases. It takes effect from the next message on. */
  setVariable(name: string, value: unknown): void {
    this.registry.variables.set(name, value);
  }

  /** One type, with the builder's methods: dumps, variants and streams. */
  codec<Value = unknown>(type: TypeDefinition): Codec<Value> {
    return new Codec(this.registry.build(type), this.limits);
  }

  read(buffer: Buffer, cursor: number, type: TypeDefinition, context?: Fields): ReadResult {
    const input = this.readerAt(buffer, cursor);
    const value = readMessage(this.registry.build(type), input, scopeOf(context));
    return { value, size: input.position - cursor };
  }

  /** Returns the offset after the value. The buffer is untouched if the value is refused or does not fit. */
  write(value: unknown, buffer: Buffer, offset: number, type: TypeDefinition, context?: Fields): number {
    const bytes = this.encoded(value, type, context);
    if (!Number.isInteger(offset) || offset < 0 || offset + bytes.length > buffer.length) {
      const message = `${plural(bytes.length, "byte")} do not fit at offset ${offset} of a buffer of ${buffer.length}.`;
      throw new JiglineError("invalid_argument", message, { suggestion: "Size the buffer with sizeOf()." });
    }
    buffer.set(bytes, offset);
    return offset + bytes.length;
  }

  sizeOf(value: unknown, type: TypeDefinition, context?: Fields): number {
    return this.encoded(value, type, context).length;
  }

  createPacketBuffer(type: TypeDefinition, packet: unknown): Buffer {
    return writeMessage(this.registry.build(type), packet, this.limits);
  }

  parsePacketBuffer<Value = unknown>(type: TypeDefinition, buffer: Uint8Array, offset = 0): Packet<Value> {
    const input = this.readerAt(buffer, offset);
    const data = readMessage(this.registry.build(type), input) as Value;
    const { bytes, position } = input;
    const own = offset === 0 && position === input.end ? bytes : bytes.subarray(offset, position);
    return { data, metadata: { size: position - offset }, buffer: own, fullBuffer: bytes };
  }

  private addAll(types: [string, unknown][]): void {
    for (const [name, source] of types) this.registry.define(name, source);
    if (this.validation) for (const [name] of types) this.registry.check(name);
  }

  private encoded(value: unknown, type: TypeDefinition, context: Fields | undefined): Buffer {
    return writeMessage(this.registry.build(type), value, this.limits, false, scopeOf(context));
  }

  private readerAt(buffer: Uint8Array, offset: number): Reader {
    if (offset !== 0) requireWhole("An offset", offset, 0);
    return new Reader(asBuffer(buffer), offset, this.limits);
  }
}

function typesAlong(protocol: unknown, [namespace, ...inner]: readonly string[]): [string, unknown][] {
  const { types = {} } = isMap(protocol) ? protocol : { types: null };
  if (!isMap(protocol) || !isMap(types)) {
    throw definitionError('A protocol is an object whose "types" maps each type\'s name to its definition.');
  }
  if (namespace === undefined) return Object.entries(types);
  if (!Object.hasOwn(protocol, namespace)) {
    const others = Object.keys(protocol).filter((key) => key !== "types");
    const suggestion = others.length > 0 ? `The namespaces there are ${others.join(", ")}.` : undefined;
    throw definitionError(`The protocol has no namespace "${namespace}".`, suggestion);
  }
  return [...Object.entries(types), ...typesAlong(protocol[namespace], inner)];
}
